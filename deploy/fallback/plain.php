<?php
// pathmend.php. Put `require __DIR__ . '/pathmend.php';` at the top of index.php. It needs PHP's curl extension.
header_register_callback(function () {
    if (http_response_code() !== 404 || !in_array($_SERVER['REQUEST_METHOD'], ['GET', 'HEAD'], true)) {
        return;
    }
    $request = curl_init('https://pathmend.example.com/api/sites/example.com/fallback');
    curl_setopt_array($request, [
        CURLOPT_HEADER => true,
        CURLOPT_RETURNTRANSFER => true,
        CURLOPT_TIMEOUT => 1,
        CURLOPT_REFERER => $_SERVER['HTTP_REFERER'] ?? '',
        CURLOPT_USERAGENT => $_SERVER['HTTP_USER_AGENT'] ?? '',
        CURLOPT_HTTPHEADER => ['Authorization: Bearer YOUR_TOKEN', "X-Original-URI: $_SERVER[REQUEST_URI]"],
    ]);
    $answer = (string) curl_exec($request);
    if (preg_match('/^X-Redirect-By: Pathmend/mi', $answer)) {
        preg_match_all('/^(Location|Cache-Control): [^\r]+/mi', $answer, $kept);
        array_map('header', $kept[0]);
        header('X-Redirect-By: Pathmend', true, curl_getinfo($request, CURLINFO_RESPONSE_CODE));
    }
});

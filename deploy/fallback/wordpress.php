<?php
/**
 * Plugin Name: Pathmend
 * Description: Reports this site's 404s to Pathmend, and follows the redirects that are published there.
 * Version: 1.0
 * Requires at least: 5.1
 * Requires PHP: 7.0
 * License: MIT
 * Update URI: false
 */

defined('ABSPATH') || exit;

const PATHMEND_ROUTE = 'https://pathmend.example.com/api/sites/example.com/fallback';
const PATHMEND_TOKEN = 'YOUR_TOKEN';
const PATHMEND_WAIT_SECONDS = 1;
const PATHMEND_CACHE_SECONDS = 30;

/** The rule that answers a path and query, or false. A miss is never cached, so that each one is counted. */
function pathmend_rule($uri) {
    $key = 'pathmend_' . md5($uri);
    $rule = get_transient($key);
    if ($rule || get_transient('pathmend_is_down')) {
        return $rule;
    }
    $answer = wp_remote_get(PATHMEND_ROUTE, [
        'timeout' => PATHMEND_WAIT_SECONDS,
        'redirection' => 0,
        'user-agent' => wp_unslash($_SERVER['HTTP_USER_AGENT'] ?? '') ?: '-',
        'headers' => [
            'Authorization' => 'Bearer ' . PATHMEND_TOKEN,
            'X-Original-URI' => $uri,
            'Referer' => wp_unslash($_SERVER['HTTP_REFERER'] ?? ''),
        ],
    ]);
    $status = (int) wp_remote_retrieve_response_code($answer);
    if (wp_remote_retrieve_header($answer, 'x-redirect-by') === 'Pathmend') {
        $rule = [$status, wp_remote_retrieve_header($answer, 'location'), wp_remote_retrieve_header($answer, 'cache-control')];
        set_transient($key, $rule, PATHMEND_CACHE_SECONDS);
    } elseif ($status === 0 || $status >= 500) {
        set_transient('pathmend_is_down', true, PATHMEND_CACHE_SECONDS);
    }
    return $rule;
}

// Before WordPress guesses at a page, which it does at priority 10: an approved rule comes first.
add_action('template_redirect', function () {
    if (!is_404() || !in_array($_SERVER['REQUEST_METHOD'], ['GET', 'HEAD'], true)) {
        return;
    }
    $rule = pathmend_rule(wp_unslash($_SERVER['REQUEST_URI']));
    if (!$rule) {
        return;
    }
    list($status, $location, $cache_control) = $rule;
    if ($status === 410) {
        remove_action('template_redirect', 'wp_old_slug_redirect');
        remove_action('template_redirect', 'redirect_canonical');
        status_header(410);
        return;
    }
    if ($cache_control) {
        header_remove('Expires');
        header("Cache-Control: $cache_control");
    }
    // wp_redirect() would drop characters that a URL may hold, such as $ and '.
    status_header($status);
    header('X-Redirect-By: Pathmend');
    header("Location: $location", true, $status);
    exit;
}, 9);

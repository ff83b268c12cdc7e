interface ProbeFamily {
  /** Words for an editor. */
  name: string;
  /** Sent by scanners, which no honest site answers. The others come from browsers and broken markup. */
  isScan: boolean;
  /** Matched against the lower-case, normalised path. Each names whole segments, so /admin-guide is a page. */
  patterns: RegExp[];
}

/** The first family that matches wins. */
export const PROBE_FAMILIES: ProbeFamily[] = [
  {
    name: "Browser and crawler requests",
    isScan: false,
    patterns: [
      /\/apple-touch-icon[\w-]*\.png$/,
      /\/favicon\.ico$/,
      /^\/(favicon[\w-]*|android-chrome-[\w-]+|mstile-[\w-]+)\.(png|svg|gif)$/,
      /^\/(browserconfig|crossdomain|clientaccesspolicy)\.xml$/,
      /^\/(robots|ads|app-ads|humans|security|llms|llms-full)\.txt$/,
      /^\/(wp-)?sitemaps?([-_]?index)?\.(xml|txt)(\.gz)?$/,
      /^\/(sellers\.json|manifest\.json|site\.webmanifest|apple-app-site-association|wpad\.dat)$/,
      /^\/(\.well-known|cdn-cgi|autodiscover)(\/|$)/,
      /\.(js|mjs|css)\.map$/,
    ],
  },
  {
    name: "Injection attempts",
    isScan: true,
    patterns: [
      /(^|\/|%2f|%5c)(\.|%252e){2};?(\/|%2f|%5c|%252f)/,
      /\/(etc\/(passwd|shadow)|proc\/self\/\w+|win\.ini|bin\/(ba)?sh)$/,
      /%00|%0d%0a|%3c(script|svg|img|%3f)|\$\{(jndi|\(|%23|@)/,
      /union(%20|\+)+(all(%20|\+)+)?select|(%20|\+|'|\()(sleep|benchmark)\(\d/,
    ],
  },
  {
    name: "WordPress scans",
    isScan: true,
    patterns: [
      /\/wp-(admin|includes|json)(\/|$)/,
      /\/(wp-[\w-]+|wp|xmlrpc)\.php/,
      /\/wp-content\/(.*(\.php\d?|\/readme\.txt|\.log)$|(\w+\/?)?$)/,
      /\/wlwmanifest\.xml$/,
      /^\/(wp|wordpress)\/?$/,
    ],
  },
  {
    name: "Searches for secrets and backups",
    isScan: true,
    patterns: [
      /\/\.(env|git|svn|hg|bzr|aws|ssh|docker|kube|vscode|idea|circleci)([/._]|-\w+$|$)/,
      /\/\.(ds_store|htaccess|htpasswd|npmrc|netrc|bash_history|bashrc|gitignore|gitconfig|ftpconfig|s3cfg)$/,
      /\/(id_rsa|id_ed25519|web\.config|sftp-config\.json|[\w-]+\.env)$/,
      /\.(php|ya?ml|json|ini|conf|config|sql)(\.(bak|old|orig|save|swp|dist)|~)$/,
      /^\/(backups?\/)?(backups?|dump|db|database|data|mysql|www|wwwroot|site|web|public_html)\.(sql|zip|rar|7z|tgz|tar|bak)(\.gz)?$/,
      /^\/(config\/)?(config|secrets?|credentials|database|settings|appsettings|parameters|env)\.(json|ya?ml|php|ini|py|js)$/,
      /^\/(composer\.(json|lock)|package(-lock)?\.json|docker-compose\.ya?ml|dockerfile)$/,
      /\/(web-inf|meta-inf)\/|\/storage\/logs\/\w+\.log$/,
    ],
  },
  {
    name: "Admin panel scans",
    isScan: true,
    patterns: [
      /^\/(admin|administrator|admincp|adminpanel|cpanel|webadmin|pma|myadmin|mysqladmin|dbadmin)\/?$/,
      /^\/(admin|administrator)\/(.*\.(php|aspx?|jsp|xml)|login\/?)$/,
      /\/(admin|adminer[\d.-]*)\.(php|aspx?|jsp)$/,
      /^(\/(admin|db|sql|tools))?\/_?phpmyadmin[\d._-]*(\/|$)/,
      /^\/(manager\/(html|status)|server-(status|info)|actuator|_profiler|_ignition|telescope\/requests|solr\/admin|jmx-console|owa|ecp)(\/|$)/,
    ],
  },
  {
    name: "Exploit scans",
    isScan: true,
    patterns: [
      /\/(fckeditor|kcfinder|ckfinder|elfinder|uploadify)\/(editor\/|_samples\/|core\/|.*\.(php|aspx?|swf)$)/,
      /\/vendor\/phpunit\/|\/(eval-stdin|timthumb|phpinfo|php_info|c99|r57|wso|alfa|shell|webshell|cmd)\.php$/,
      /^\/(info|test|install|setup|upload|up|[a-z]|\d{1,2}|phpinfo)\.php\d?$|^\/phpinfo$/,
      /^\/cgi-bin(\/?$|\/(luci|[\w-]+\.sh$|(php[\w-]*|test-cgi|printenv)$))/,
      /^\/(boaform|goform|hnap1|gponform|_vti_bin|_vti_pvt|alfa_data|dana-na|global-protect|\+cscoe\+)(\/|$)/,
      /^\/(remote\/(login|fgt_lang)|sdk\/weblanguage|geoserver\/web|w00tw00t.*)\/?$/,
    ],
  },
  {
    name: "Comment and sign-up spam",
    isScan: false,
    patterns: [/.\/trackback\/?$/, /^\/node\/add(\/|$)/, /\+{3,}result:/, /%5burl=|\[url=/],
  },
  {
    name: "Link garbage",
    isScan: false,
    patterns: [
      /\$\{|\{\{|%3c%|\/%22[^/]*[$:]|\/'(\+|%20\+)/,
      /\/(undefined|null|\[object%20\w+\])\/?$/,
      /\/(javascript:|mailto:|tel:|about:blank|data:\w+\/)/,
      /\)%20format\(/,
    ],
  },
];

const LONG = `/${"long-".repeat(23)}tail`;

/** Each is a rule, as `[source, target, status, flags]`, and then requests with their right answers. */
const KNOWN = [
  [["/tårta", "/cake"], { "/tårta": "301 /cake", "/t%C3%A5rta": "301 /cake", "/t%c3%a5rta": "301 /cake" }],
  [["/guide/%E2", "/guide"], { "/guide/%E2": "301 /guide", "/guide/%e2/": "301 /guide" }],
  [["/50%", "/half"], { "/50%25": "301 /half" }],
  [
    ["/page", "/new"],
    {
      "/page?utm_source=a": "301 /new?utm_source=a",
      "/page?": "301 /new",
      "/%70age": "301 /new",
      "/page/x": "404",
      "/pages": "404",
    },
  ],
  [
    ["/sale/", "/offers"],
    { "/sale": "301 /offers", "/sale/": "301 /offers", "/sale//": "404", "//sale": "404", "/sale%0A": "404" },
  ],
  [["/Team", "/team"], { "/Team": "301 /team", "/team": "404" }],
  [["/TEAM", "/crew"], { "/TEAM": "301 /crew" }],
  [["/foo", "/foo/"], { "/foo": "301 /foo/", "/foo/": "404" }],
  [["/bar/", "/bar"], { "/bar/": "301 /bar", "/bar": "404" }],
  [["/a", "/b?src=x"], { "/a?page=2": "301 /b?src=x&page=2", "/a": "301 /b?src=x" }],
  [["/faq", "/help#pay"], { "/faq?x=1": "301 /help?x=1#pay", "/faq": "301 /help#pay", "/faq?": "301 /help#pay" }],
  [["/both", "/b?s=1#top"], { "/both?x=%3F%20": "301 /b?s=1&x=%3F%20#top", "/both": "301 /b?s=1#top" }],
  [["/one", "/two"], { "/one": "301 /three" }],
  [["/two", "/three"], { "/two": "301 /three" }],
  [
    ["/price list (old).pdf", "/price list.pdf"],
    { "/price%20list%20(old).pdf": "301 /price%20list.pdf", "/price%20list%20%28old%29.pdf": "301 /price%20list.pdf" },
  ],
  [[LONG, "/short"], { [LONG]: "301 /short", [`/x${LONG}`]: "404" }],
  [["/gone", null, 410], { "/gone": "410", "/gone/?x=1": "410" }],
  [["/found", "/x", 302], { "/found": "302 /x" }],
  [["/temporary", "/x", 307], { "/temporary": "307 /x" }],
  [["/permanent", "/x", 308], { "/permanent": "308 /x" }],
  [["/a,b", "/c"], { "/a,b": "301 /c", "/a%2Cb": "301 /c" }],
  [["/away", "https://other.example/å?q=1"], { "/away?r=2": "301 https://other.example/%C3%A5?q=1&r=2" }],
  [["/index.html", "/"], { "/index.html": "301 /", "/": "404" }],
  [["/x//y", "/x/y"], { "/x//y": "301 /x/y", "/x/y": "404" }],
  [["/x%2Fy", "/x/y"], { "/x%2Fy": "301 /x/y", "/x%2fy": "301 /x/y" }],
  [["/what%3F", "/what?is=it"], { "/what%3F": "301 /what?is=it", "/what%3f?a=b": "301 /what?is=it&a=b" }],
  [["/star%2A/%3Aname", "/literal"], { "/star*/:name": "301 /literal", "/starry/x": "404" }],
  [["/wiki/Special:Search", "/search"], { "/wiki/Special:Search": "301 /search", "/wiki/SpecialX": "404" }],
  [
    ["/?p=12", "/twelve"],
    { "/?p=12": "301 /twelve", "/?a=1&p=12&b=2": "301 /twelve", "/?p=123": "404", "/?xp=12": "404" },
  ],
  [["/view?id=a b&type=x/y", "/ab"], { "/view?type=x%2Fy&id=a+b": "301 /ab", "/view?id=a%20b&z&type=x/y": "301 /ab" }],
  [["/view", "/list"], { "/view?id=a+b": "301 /list?id=a+b" }],
  [
    ["/docs/v1/*", "/guides/*"],
    {
      "/docs/v1/a/b/?q=1": "301 /guides/a/b/?q=1",
      "/docs/v1": "301 /guides/",
      "/docs/v1/a%20b%3F%2B": "301 /guides/a%20b%3F%2B",
      "/docs/v1/a%0D%0ASet-Cookie:x": "301 /guides/a%0D%0ASet-Cookie:x",
      "/docs/v10": "404",
    },
  ],
  [["/docs/v1/api/*", "/api/*", 308], { "/docs/v1/api/x": "308 /api/x" }],
  [["/docs/v1/retired", null, 410], { "/docs/v1/retired": "410" }],
  [["/blog/:year/:month/:slug", "/blog/:slug"], { "/blog/2015/05/hello/": "301 /blog/hello", "/blog/2015/05": "404" }],
  [["/blog/*.html", "/blog/*"], { "/blog/a/b.html": "301 /blog/a/b", "/blog/aXhtml": "404" }],
  [["/manual*", "/handbook*"], { "/manuals/x": "301 /handbooks/x", "/manual": "301 /handbook" }],
  [["/tag/:name", "/search?q=:name"], { "/tag/a%26b?p=2": "301 /search?q=a%26b&p=2" }],
  [["/shop/:item", "/shop/:item/"], { "/shop/hat": "301 /shop/hat/", "/shop/hat/": "404" }],
  [
    ["/old/*", "/*"],
    {
      "/old/x": "301 /x",
      "/old//evil.example": "301 /evil.example",
      "/old/%2Fevil.example": "301 /%2Fevil.example",
      "/old/%5Cevil.example": "301 /%5Cevil.example",
    },
  ],
  [
    ['/q"; return 200; %23', '/t";}$host{env.SECRET}%{HTTP_HOST}'],
    { "/q%22;%20return%20200;%20%23": "301 /t%22;%7D%24host%7Benv.SECRET%7D%25%7BHTTP_HOST%7D" },
  ],
  [["/$uri/{$HOME}/${1}/`\\", "/$1/%1/\\"], { "/$uri/%7B$HOME%7D/$%7B1%7D/%60%5C": "301 /%241/%251/%5C" }],
  [
    ["/AboutUs.aspx", "/about", 301, { ignoreCase: true }],
    { "/AboutUs.aspx": "301 /about", "/ABOUTUS.ASPX/?a=B": "301 /about?a=B", "/aboutus.asp": "404" },
  ],
  [["/aboutus.aspx", "/lower"], { "/aboutus.aspx": "301 /lower" }],
  [["/Å/Kb/*", "/help/*", 301, { ignoreCase: true }], { "/%C3%85/KB/Ab": "301 /help/Ab", "/%C3%A5/kb/a": "404" }],
  [["/Slash", "/slash/", 301, { ignoreCase: true }], { "/SLASH": "301 /slash/", "/slash/": "404" }],
  [
    ["/Page.php?id=7", "/seven", 301, { ignoreCase: true }],
    { "/page.PHP?id=7": "301 /seven", "/page.php?ID=7": "404" },
  ],
  [
    ["/find.php", "/search?new=1#top", 301, { dropsQuery: true }],
    { "/find.php?sid=7": "301 /search?new=1#top", "/find.php": "301 /search?new=1#top" },
  ],
  [["/look", "/find.php"], { "/look?sid=7": "301 /search?new=1#top" }],
  [["/drop/*", "/kept/*", 302, { dropsQuery: true }], { "/drop/a?sid=7": "302 /kept/a" }],
  [
    ["/post-{#id}.html", "/posts/:id"],
    { "/post-007.html": "301 /posts/007", "/post-7a.html": "404", "/post-.html": "404" },
  ],
  [["/n/{#id}", "/number/:id"], { "/n/12/": "301 /number/12" }],
  [["/n/:name", "/word/:name"], { "/n/12a": "301 /word/12a" }],
  [["/item/*-p-{#id}.html", "/p/:id/*"], { "/item/a-p-1/b-p-23.html": "301 /p/23/a-p-1/b" }],
  [["/thread/{#id}-*", "/t/:id"], { "/thread/12-34-title": "301 /t/12", "/thread/x-1": "404" }],
  [
    ["/handbook2/**", "/manual2/*"],
    {
      "/handbook2/a/b/": "301 /manual2/a/b/",
      "/handbook2/a": "301 /manual2/a",
      "/handbook2/": "404",
      "/handbook2": "404",
    },
  ],
  [
    ["/store?id=:id", "/products/:id"],
    {
      "/store?id=42": "301 /products/42",
      "/store?a=1&id=&id=x%2Fy&id=3": "301 /products/x%2Fy",
      "/store?xid=42": "404",
      "/store?id=": "404",
      "/store": "404",
    },
  ],
  [["/store?id=1", "/first"], { "/store?id=1": "301 /first" }],
  [["/go?to=:to", "/:to"], { "/go?to=a": "301 /a", "/go?to=/evil.example": "404", "/go?to=\\evil.example": "404" }],
  [
    ["/s/:in?q=:q&n={#n}", "/search/:in?text=:q&page=:n"],
    { "/s/docs?n=2&q=a/b+c": "301 /search/docs?text=a/b+c&page=2", "/s/docs?n=x&q=a": "404" },
  ],
  [
    ["/index.php?option=com_content&view=article&id=12&catid=9&Itemid=104&lang=en", "/joomla"],
    {
      "/index.php?lang=en&Itemid=104&x&catid=9&id=12&view=article&option=com_content": "301 /joomla",
      "/index.php?Itemid=104&catid=9&id=12&view=article&option=com_content": "404",
    },
  ],
  [["/echo", "/said"], { "/echo?{env.SECRET}$uri%{HTTP_HOST}": "301 /said?%7Benv.SECRET%7D%24uri%%7BHTTP_HOST%7D" }],
];

export const KNOWN_ROWS = KNOWN.map(([row]) => row);
export const KNOWN_CASES = KNOWN.flatMap(([, answers]) => Object.entries(answers));

// What columns of reports and page lists are called. Earlier names win; `plainName` says what a comparison ignores.
// The languages are English, German, French, Spanish, Portuguese, Italian, Dutch, Polish, Russian, Turkish,
// Japanese, Chinese and Korean.

export const names = (list: string): string[] => list.trim().split(/\s*[,\n]\s*/);

/** The page itself, in a table that has no other address. */
export const PAGE_NAMES = names(`
  Page, Page URL, Page path, Page path and screen class, Page path + query string, Page location, Full page URL
  Page path + query string and screen class, Landing page, Landing page + query string, Top pages, Pages
  Seite, Seitenpfad, Seitenpfad und Bildschirmklasse, Die häufigsten Seiten, Chemin de la page, Página, Ruta de página
  Caminho da página, Pagina, Percorso pagina, Paginapad, Strona, Страница, Sayfa, ページ, ページパス, 网页, 页面, 페이지`);

export const ADDRESS_NAMES = names(`
  Address, Adresse, Dirección, Endereço, Indirizzo, Adres, Адрес, アドレス, 地址, 주소`);

export const URL_NAMES = [
  ...names("URL, URLs"),
  ...ADDRESS_NAMES,
  ...names(`
    Path, Paths, URI, Request URI, Request URL, Request path, Requested URL, 404 URL, 404 path, Missing URL, Not found URL
    Broken URL, URL path, Full URL, Permalink, loc, Adres URL, URL-адрес, 网址, 網址
    Pfad, Chemin, Ruta, Caminho, Percorso, Pad, Ścieżka, Путь, パス, 路径, 경로`),
  ...PAGE_NAMES,
  "Link",
];

/** These can only be an HTTP status. */
export const STATUS_CODE_NAMES = names(`
  Status Code, HTTP Status Code, HTTP Status, Response Code, HTTP Code, HTTP Response Code, Response Status, Server Response
  HTTP-Statuscode, Antwortcode, Code HTTP, Code d'état, Code de statut, Code de réponse, Código de estado
  Código de respuesta, Código HTTP, Código de status, Código de resposta, Codice di stato, Codice HTTP, Kod statusu
  Kod odpowiedzi, Kod HTTP, Код ответа, Код статуса, Код HTTP, Durum kodu, ステータスコード, 状态码, 状态代码, 상태 코드`);

export const STATUS_NAMES = [
  ...STATUS_CODE_NAMES,
  ...names(
    "Status, Code, Error code, Result, Response, Statut, État, Estado, Stato, Статус, Durum, ステータス, 状态, 상태",
  ),
];

export const HITS_NAMES = names(`
  Hits, Hit count, Views, Pageviews, Screen page views, Requests, Request count, Count, Times accessed, Occurrences
  Event count, Total events, Events, Total, Visits, Sessions, Visitors, Unique visitors, Users, Total users, Active users
  Aufrufe, Seitenaufrufe, Zugriffe, Treffer, Anzahl, Ereignisanzahl, Vues, Pages vues, Nombre, Visites, Vistas, Visitas
  Visualizaciones, Visualizações, Acessos, Visualizzazioni, Visite, Weergaven, Aantal, Wyświetlenia, Odsłony, Просмотры
  Количество, Görüntüleme, Görüntüleme sayısı, 表示回数, アクセス数, 浏览次数, 浏览量, 조회수`);

export const CRAWLED_NAMES = names(`
  Last crawled, Zuletzt gecrawlt, Letztes Crawling, Dernière exploration, Último rastreo, Último rastreamento
  Ultima scansione, Laatst gecrawld, Ostatnie zindeksowanie, Ostatnio zindeksowano, Ostatnie skanowanie
  Последнее сканирование, Дата последнего сканирования, Son tarama, Son taranma, 前回のクロール, 上次抓取日期, 上次抓取时间
  上次檢索時間, 최종 크롤링`);

export const DATE_NAMES = names(`
  Date, Date and time, Datetime, Timestamp, Time, Last accessed, Accessed, Access time, Last hit, Last seen, Created, Day
  Datum, Fecha, Data, Дата, Tarih, 日付, 日時, 日期, 날짜`);

export const TITLE_NAMES = names(`
  Title, Title 1, Page title, Page title and screen class, Page title and screen name, Meta title, Titel, Titel 1
  Seitentitel, Seitentitel 1, Titre, Titre 1, Título, Título 1, Titolo, Titolo 1, Tytuł, Заголовок, Başlık, タイトル, 标题, 제목`);

export const AGENT_NAMES = names("User Agent, HTTP User Agent, Agent, UA");

/** The page that a link is on, in a report of broken links. */
export const LINKING_NAMES = names(`
  Referring page URL, Referring page, Referring URL, Page URL with broken link, Linked from, Found on, Origin page
  Parent name, Parent URL, Parent`);

export const REFERRER_NAMES = [
  ...names("Referrer, Referer, HTTP Referer, Referrer URL, Page referrer, Verweis, Référent, Referente, リファラー"),
  ...LINKING_NAMES,
];

/** Where a link leads, under names that no list of redirects has. */
export const BROKEN_LINK_NAMES = names("Broken link URL, Broken link, Dead link, Link URL, Link to page, Linked URL");

/** The two ends of a link, or of a redirect. */
export const FROM_NAMES = names(
  "Source, From, Source URL, Source page, From URL, URL from, Quelle, Fuente, Origem, Fonte",
);
export const TO_NAMES = names(
  "Destination, To, Target URL, Target, Destination URL, To URL, URL to, Ziel, Destino, Destinazione",
);

export const LINK_STATUS_NAMES = [
  ...names(`
    Target page HTTP code, Target HTTP status code, Target HTTP code, Target status code, Target status, Link HTTP code
    Link status code, Link status, Link to page status code, Destination status code`),
  ...STATUS_NAMES,
];

/** Columns that only a table of links has. */
export const LINK_MARK_NAMES = names(
  "Anchor, Anchor Text, Link text, Alt Text, Link Position, Ankertext, Anker, Ancre, Ancla",
);

/** Of the sheet that Pathmend makes of its queue. It writes the first of each. */
export const DECISION_SHEET_NAMES = {
  path: ["Missing path"],
  suggestion: ["Suggested page"],
  decision: ["Decision: approve, gone, ignore or a page", "Decision"],
} as const;

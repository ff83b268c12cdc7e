// What visitors still ask the sample shop for. `meant` is the right answer, which only the tests read.
import { COLLECTIONS, GUIDES, pagesUnder, POSTS, type SamplePage, TEAS, WARES } from "./pages";

export const SAMPLE_HOST = "sample.example";

export interface SampleMiss {
  path: string;
  /** Null when no live page is right. */
  meant: string | null;
  hits: number;
  referrer: string;
  former?: Omit<SamplePage, "path">;
}

type Miss = Pick<SampleMiss, "path" | "meant" | "former">;

const SEARCH = "https://www.google.com/";
const nameOf = ({ path }: SamplePage): string => path.slice(path.lastIndexOf("/") + 1);

/** The first gets `hits`, and the others ever fewer. */
const asked = (hits: number, referrer: string, misses: Miss[]): SampleMiss[] =>
  misses.map((miss, rank) => ({ ...miss, referrer, hits: Math.ceil(hits / (rank + 1) ** 0.9) }));

const moved = (pages: SamplePage[], from: (name: string, place: number) => string): Miss[] =>
  pages.map((page, place) => ({
    path: from(nameOf(page), place),
    meant: page.path,
    former: { title: page.title, text: page.text },
  }));
const mangled = (pages: SamplePage[], ending: string): Miss[] =>
  pages.map(({ path }) => ({ path: path + ending, meant: path }));
const dropped = (pages: SamplePage[]): Miss[] => pages.map(({ path, ...former }) => ({ path, meant: null, former }));
/** Each is a path and the page that was meant, or a path alone. */
const listed = (text: string): Miss[] =>
  text.split(",").map((pair) => {
    const [path = "", meant = null] = pair.trim().split(" ");
    return { path, meant };
  });

const ROLES = "barista packer buyer bookkeeper driver blender copywriter supervisor apprentice cleaner".split(" ");
const JOBS = ["bristol", "leeds", "bath", "york"].flatMap((town) =>
  ROLES.map(
    (role) => `${role}-${town} | Vacancy: ${role} | This position has been filled. Thank you to all who applied.`,
  ),
);
const TAGS = "autumn winter christmas recipes travel health history offers events awards charity video podcast press";

const RENAMED: Miss[] = [
  ["/pages/delivery", "Delivery", GUIDES[0]!],
  ["/pages/money-back-promise", "Our money-back promise", GUIDES[1]!],
  ["/pages/tea-club", "The tea club", GUIDES[2]!],
  ["/pages/where-is-my-parcel", "Where is my parcel?", GUIDES[4]!],
].map((row) => {
  const [path, title, page] = row as [string, string, SamplePage];
  return { path, meant: page.path, former: { title, text: `${page.text} Ask us if anything is unclear.` } };
});

export const SAMPLE_MISSES: SampleMiss[] = [
  ...asked(
    90,
    SEARCH,
    moved([...TEAS, ...WARES], (name) => `/product/${name}.html`),
  ),
  ...asked(
    60,
    SEARCH,
    moved(POSTS, (name, place) => `/blog/${2021 + (place % 4)}/0${1 + (place % 9)}/${name}`),
  ),
  ...asked(
    64,
    `https://${SAMPLE_HOST}/shop/sencha`,
    moved(GUIDES, (name) => `/help/${name}`),
  ),
  ...asked(40, `https://${SAMPLE_HOST}/contact`, RENAMED),
  ...asked(
    18,
    "https://forum.example/t/where-to-buy",
    moved(TEAS.slice(4, 16), (_, place) => `/item/${4810 + 7 * place}`),
  ),
  ...asked(
    12,
    SEARCH,
    COLLECTIONS.flatMap((page) =>
      [2, 3].map((n) => ({ path: `/product-category/${nameOf(page)}/page/${n}/`, meant: page.path })),
    ),
  ),
  ...asked(8, SEARCH, mangled(POSTS.slice(0, 10), "/amp/")),
  ...asked(5, "-", mangled(POSTS.slice(4, 12), "/feed/")),
  ...asked(8, "https://newsletter.example/issues/12", mangled(TEAS.slice(6, 12), ").")),
  ...asked(30, "https://jobs.example/", dropped(pagesUnder("/jobs/", JOBS.join("\n")))),
  ...asked(6, SEARCH, listed(TAGS.replace(/\w+/g, "/tag/$&").replaceAll(" ", ","))),
  ...asked(
    19,
    "-",
    listed(
      `/shop/earl-gray /shop/earl-grey, /shop/Earl-Grey /shop/earl-grey, /shop/earlgrey /shop/earl-grey,
    /shop/earl_grey /shop/earl-grey, /shop/earl-grey.html /shop/earl-grey, /shop/earl-gery /shop/earl-grey,
    /shop/genmaica /shop/genmaicha, /shop/houjicha /shop/hojicha, /shop/lapsang-suchong /shop/lapsang-souchong,
    /shop/camomile-flowers /shop/chamomile-flowers, /contcat /contact, /wholsale /wholesale, /giftcards /gift-cards,
    /shop/darjeeling-first /shop/darjeeling-first-flush, /journal/how-to-brew-ool /journal/how-to-brew-oolong,
    /jounral/caffeine-myths /journal/caffeine-myths, /About /about, /shop/bambo-whisk /shop/bamboo-whisk`,
    ),
  ),
  ...asked(
    16,
    "https://chatgpt.com/",
    listed(
      `/shop/matcha /shop/ceremonial-matcha, /about-us /about, /contact-us /contact, /shop/teapot /collections/teaware,
    /shipping-policy /guides/shipping, /shop/chai /shop/masala-chai, /returns /guides/returns,
    /journal/brewing-oolong-tea /journal/how-to-brew-oolong, /shop/longjing /shop/dragon-well, /shop/gaiwan /shop/porcelain-gaiwan,
    /shop/puerh /shop/aged-puerh-cake, /shop/kettle /shop/digital-kettle, /loyalty, /stockists, /app, /shop/coffee,
    /shop/bubble-tea-kit, /affiliates, /press-kit, /tasting-room`,
    ),
  ),
  ...asked(
    14,
    SEARCH,
    dropped(
      pagesUnder(
        "/shop/",
        `rooibos | Rooibos | A red bush from the Cederberg, naturally sweet and without caffeine.
    stoneware-mug-green | Stoneware mug, green | Thrown by a potter in Devon and dipped in a soft celadon glaze. Safe in the dishwasher.
    yerba-mate | Yerba mate | Smoked holly leaf from Argentina, to be drunk from a gourd through a metal straw.
    advent-calendar-2023 | Advent calendar 2023 | Twenty-four envelopes with a different leaf in each. Sold out.
    hibiscus-cooler | Hibiscus cooler | Tart crimson petals with orange peel, for a jug with plenty of ice.
    lemon-verbena | Lemon verbena | Long, sherbet-scented leaves from Provence.
    honey-spoons | Honey spoons | Six wooden spoons, each dipped in set heather honey.
    linen-cosy | Linen cosy | Quilted by hand and lined with wool.`,
      ),
    ),
  ),
  ...asked(
    6,
    "https://forum.example/t/price-lists",
    listed(
      `/files/catalogue-2023.pdf, /files/catalogue-2022.pdf, /files/trade-terms.pdf, /images/banner-sale.jpg,
    /images/old-logo.png, /theme/style.css`,
    ),
  ),
];

// A made-up tea shop, as it is after a change of platform.

export interface SamplePage {
  path: string;
  title: string;
  text: string;
}

/** A line is a name, a title and a text, with bars between them. */
export const pagesUnder = (folder: string, lines: string): SamplePage[] =>
  lines
    .trim()
    .split("\n")
    .map((line) => {
      const [name = "", title = "", text = ""] = line.trim().split(" | ");
      return { path: folder + name, title, text };
    });

export const TEAS = pagesUnder(
  "/shop/",
  `sencha | Sencha | Steamed green tea from Shizuoka, picked in May. It tastes of fresh grass and sweet peas, and likes cool water.
  genmaicha | Genmaicha | Green tea with toasted brown rice, some of it popped. A nutty, savoury cup that goes well with lunch.
  gyokuro | Gyokuro | Grown under straw mats for three weeks, which makes the leaves dark and the liquor thick as broth.
  hojicha | Hojicha | Stems and leaves roasted over charcoal until they smell of caramel. Low in caffeine, so good for evenings.
  ceremonial-matcha | Ceremonial matcha | Stone-ground in Uji and packed within a week. Whisk two scoops with a little water until it foams.
  dragon-well | Dragon Well | Flat leaves, pressed by hand against a hot wok near Hangzhou. Chestnut first, then a long sweetness.
  jasmine-pearls | Jasmine pearls | Young buds rolled into beads and scented over five nights with fresh blossom. They unfurl slowly in a glass.
  silver-needle | Silver Needle | Nothing but downy buds, dried in the sun in Fujian. Melon, hay and honey, with no bitterness at all.
  iron-goddess | Iron Goddess | A lightly roasted oolong from Anxi that smells of orchids. The same leaves give six or seven infusions.
  milk-oolong | Milk oolong | A Taiwanese cultivar with a buttery scent of its own. We add no flavouring, whatever the name suggests.
  earl-grey | Earl Grey | Ceylon leaf with cold-pressed bergamot from Calabria. Bright enough to drink black, strong enough for milk.
  english-breakfast | English Breakfast | Our house blend of Assam and Kenyan leaf. Malty, brisk and hard to brew badly on a dark morning.
  darjeeling-first-flush | Darjeeling first flush | The earliest spring picking from a single hillside estate. Pale gold, with muscat grape and almond.
  lapsang-souchong | Lapsang Souchong | Black tea dried over pinewood fires in the Wuyi mountains. Smoke on the nose and dried fruit beneath it.
  masala-chai | Masala chai | Broken Assam with cardamom, ginger, clove and pepper. Simmer it in milk and sweeten it more than you think.
  peppermint-leaf | Peppermint leaf | Whole leaves from a farm in Hampshire, dried slowly to keep their oil. Cooling, and free of caffeine.
  chamomile-flowers | Chamomile flowers | Whole golden heads from Croatia that taste of apple. Steep them for as long as you like before bed.
  aged-puerh-cake | Aged pu-erh cake | Pressed in Yunnan ten years ago and stored in a dry cellar. Prise off a flake and rinse it once.`,
);

export const WARES = pagesUnder(
  "/shop/",
  `cast-iron-teapot | Cast iron teapot | Enamelled inside, with a steel basket. It holds four cups and keeps them hot for most of an hour.
  glass-teapot | Glass teapot | Heatproof and clear, so you can watch the leaves open. The spout has a coil that catches them.
  porcelain-gaiwan | Porcelain gaiwan | A lidded bowl for brewing small, strong infusions one after another. Thin walled, with a flared rim.
  bamboo-whisk | Bamboo whisk | Eighty tines cut from one piece of bamboo. Soak it before use and dry it on its stand.
  travel-flask | Travel flask | Double steel walls and a removable strainer. It fits a bicycle cage and does not leak in a bag.
  airtight-caddy | Airtight caddy | A tin with an inner lid, wrapped in printed paper. It keeps light and kitchen smells away from the leaf.
  digital-kettle | Digital kettle | Heats to the degree that you set and holds it there. The narrow neck pours slowly and exactly.
  stoneware-mug-blue | Stoneware mug, blue | Thrown by a potter in Devon and dipped in a deep cobalt glaze. Safe in the dishwasher.`,
);

export const POSTS = pagesUnder(
  "/journal/",
  `how-to-brew-oolong | How to brew oolong | Use more leaf and less time than you would expect. Rinse once, then pour after twenty seconds.
  cold-brew-in-summer | Cold brew in summer | Leave a spoonful in a jug in the fridge overnight. Cold water draws out sweetness and leaves the tannin behind.
  a-visit-to-uji | A visit to Uji | We took the slow train south from Kyoto to meet the family who have milled for us since we opened.
  water-temperature | Water temperature | Boiling water scalds a green leaf and barely wakes a dark one. Here is the chart from our own counter.
  storing-loose-leaf | Storing loose leaf | Air, light, damp and the spice rack are its four enemies. A cupboard and a good tin defeat them all.
  caffeine-myths | Caffeine myths | Colour tells you little about strength, and a quick rinse removes almost none. We asked a chemist why.
  what-is-a-flush | What is a flush? | A bush puts out new shoots several times a year, and each harvest has a character and a price of its own.
  pairing-tea-with-cheese | Pairing tea with cheese | Warm liquid melts fat as wine cannot. Try something smoked with cheddar, and something grassy with goat.
  why-we-left-teabags | Why we left teabags | Most of them are sealed with plastic and filled with dust. Our last box went out of the door in spring.
  meet-the-growers | Meet the growers | We buy from eleven gardens and visit each of them. These are the people behind the names on our labels.
  baking-with-matcha | Baking with matcha | A teaspoon turns shortbread green and cuts through butter. Keep the oven low, or the colour dulls.
  a-year-of-samples | A year of samples | Six hundred arrived by post and nine made it to the shelf. This is how we taste, and what we turn down.
  hard-water-and-tea | Hard water and tea | That film on your cup is chalk meeting tannin. A cheap filter jug does more than a dearer leaf.
  seasoning-a-clay-pot | Seasoning a clay pot | Unglazed clay remembers what you brew in it, so give each pot one kind and never use soap.`,
);

export const GUIDES = pagesUnder(
  "/guides/",
  `shipping | Shipping | Parcels leave us on the next working day. Post is free over thirty pounds, and abroad takes about a week.
  returns | Returns | Send back anything unopened within thirty days for a full refund. If a pot arrives broken, a photo is enough.
  subscriptions | Subscriptions | Choose a box every month or every other month. You can skip, swap or cancel from your account.
  payment-methods | Payment methods | We take the usual cards and bank transfers. Your card number goes to the bank and never reaches us.
  track-an-order | Track an order | The dispatch email has a link to the carrier. It can take until the evening to show anything.
  allergens | Allergens | We pack in a room that also handles nuts and sesame. Each label lists all that is in the blend.`,
);

export const COLLECTIONS = pagesUnder(
  "/collections/",
  `green-tea | Green tea | Steamed in Japan or pan-fired in China, and never oxidised.
  black-tea | Black tea | Fully oxidised leaf from India, Sri Lanka, Kenya and China.
  herbal-infusions | Herbal infusions | Flowers and leaves with no caffeine in them.
  teaware | Teaware | Pots, cups, kettles and tins that we use ourselves.`,
);

const OTHERS = pagesUnder(
  "/",
  `about | About us | Two friends, one market stall and too much oolong. We have been importing tea since 2009.
  contact | Contact | Write to us or ring the shop between nine and five. A person answers, usually within the day.
  wholesale | Wholesale | We supply cafés and hotels by the kilo, train their staff and lend them the kettles.
  gift-cards | Gift cards | Sent by email on the day that you choose, and good for two years on anything that we sell.
  shop | All products | Every tea and every pot in stock today.
  journal | Journal | Notes on brewing, buying and travelling.`,
);

export const SAMPLE_PAGES = [
  { path: "/", title: "Leaf and Kettle", text: "Loose tea from small gardens, and the things to brew it in." },
  ...[TEAS, WARES, POSTS, GUIDES, COLLECTIONS, OTHERS].flat(),
  { path: "/files/catalogue-2026.pdf" },
];

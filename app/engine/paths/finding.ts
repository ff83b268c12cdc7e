/** How a miss can be known before anyone asks for it. */
export const FINDING_NAMES = {
  vanished: "a page that vanished",
  former: "a page of the old site",
  link: "a link on the site",
  listed: "an entry of the sitemap",
  target: "a rule's dead target",
};

export type Finding = keyof typeof FINDING_NAMES;

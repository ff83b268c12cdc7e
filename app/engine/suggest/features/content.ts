import type { ContentMatch } from "../content/reading";
import { flag, most, saturate, share, type Feature, type FeatureGroup } from "./feature";
import type { Pair } from "./pair";

const TITLE = "The path is like the page's title";
const SAYS = "The page has the path's words";
const WAS_TITLED = "The former title";
const SAID = "The former text";
const HEADINGS = "The former headings";
const SIZE = "How much the page holds";
const LINK = "The text of a link to it";

const ofContent = (label: string, value: (match: ContentMatch) => number, isContested = false): Feature => ({
  label,
  isContested,
  value: ({ content }) => (content ? value(content) : 0),
});

export const hasSameTitle = ({ query, titleCore }: Pair): boolean =>
  titleCore !== "" && titleCore === query.former?.title.core;

/** The missing path against what a live page says. */
export const CONTENT_FEATURES: FeatureGroup = {
  applies: ({ reading }) => reading !== undefined,
  features: {
    hasTitle: { label: TITLE, value: ({ titleCore }) => flag(titleCore !== "") },
    // A page that took others in has many headings, and one that only lists or forwards has little text.
    manyHeadings: { label: SIZE, value: ({ entry }) => saturate(entry.page.headings?.length ?? 0, 8) },
    littleText: { label: SIZE, value: ({ entry: { page } }) => (page.text ? 1 - saturate(page.text.length, 150) : 0) },
    nameInNearContent: {
      label: SAYS,
      isContested: true,
      value: ({ content, missFolder }) => (content?.name.inLines ?? 0) * share(missFolder.anywhere, missFolder.total),
    },
    titleIsName: {
      label: TITLE,
      value: ({ miss, titleCore }) => (miss.core === titleCore ? saturate(titleCore.length, 8) : 0),
    },
    titleLikeName: { label: TITLE, isContested: true, value: ({ query, titleCore }) => query.fit.likeName(titleCore) },
    nameInTitle: ofContent(TITLE, ({ name }) => name.inTitle, true),
    titleInName: ofContent(TITLE, ({ name }) => name.ofTitle),
    titleInPath: ofContent(TITLE, ({ titleInPath }) => titleInPath),
    nameInOpening: ofContent(SAYS, ({ nameInOpening }) => nameInOpening),
    folderInOpening: ofContent(SAYS, ({ hasFolderWord }) => flag(hasFolderWord)),
    nameInHeadings: ofContent(SAYS, ({ name }) => name.inLines),
    nameIsHeading: ofContent(SAYS, ({ name }) => name.heading ** 2, true),
    nameInContent: ofContent(SAYS, ({ name }) => name.anywhere, true),
  },
};

/** What the missing page said against what a live page says. */
export const FORMER_FEATURES: FeatureGroup = {
  applies: ({ former }) => former !== undefined,
  features: {
    sameTitle: {
      label: WAS_TITLED,
      isContested: true,
      value: (pair) => (hasSameTitle(pair) ? saturate(pair.titleCore.length, 5) : 0),
    },
    titleLikeness: { label: WAS_TITLED, value: ({ query, titleCore }) => query.fit.likeFormerTitle(titleCore) },
    formerTitleLikeName: { label: WAS_TITLED, value: ({ query, page }) => query.fit.likeFormerTitle(page.core) },
    formerTitleInTitle: ofContent(WAS_TITLED, ({ formerTitle }) => formerTitle.inTitle),
    titleInFormerTitle: ofContent(WAS_TITLED, ({ formerTitle }) => formerTitle.ofTitle),
    formerTitleIsHeading: ofContent(WAS_TITLED, ({ formerTitle }) => formerTitle.heading ** 2, true),
    formerTitleInContent: ofContent(WAS_TITLED, ({ formerTitle }) => formerTitle.anywhere),
    titleInFormer: ofContent(SAID, ({ titleInFormer }) => titleInFormer),
    textLikeness: ofContent(SAID, ({ text }) => Math.sqrt(text), true),
    wholeLikeness: ofContent(SAID, ({ whole }) => Math.sqrt(whole), true),
    keptText: ofContent(SAID, ({ keptRareText }) => keptRareText, true),
    keptAllText: ofContent(SAID, ({ keptRareText, text }) => (keptRareText * text) ** 2, true),
    keptSomeText: ofContent(SAID, ({ keptRareText }) => saturate(keptRareText, 0.15)),
    headingsLikeness: ofContent(HEADINGS, ({ headings }) => headings),
    sameHeadings: ofContent(HEADINGS, ({ sameHeadings }) => sameHeadings, true),
    sameTitleAndText: { label: SAID, value: (pair) => (hasSameTitle(pair) ? (pair.content?.keptRareText ?? 0) : 0) },
    sameNameAndContent: { label: SAID, value: ({ nameFit, contentFit }) => nameFit ** 2 * contentFit },
    contentFitNearby: {
      label: SAID,
      isContested: true,
      value: ({ contentFit, missFolder }) => contentFit * share(missFolder.anywhere, missFolder.total),
    },
    contentFit: { label: SAID, isContested: true, value: ({ contentFit }) => contentFit },
  },
};

export const linkLikeness = ({ query, titleCore, page }: Pair): number =>
  most(query.likeLinks, (like) => Math.max(like(titleCore), like(page.core)));

export const LINK_FEATURES: FeatureGroup = {
  applies: ({ links }) => links.length > 0,
  features: {
    linkLikeness: { label: LINK, isContested: true, value: (pair) => linkLikeness(pair) ** 2 },
    linkIsTitle: {
      label: LINK,
      value: ({ query, titleCore, page }) =>
        most(query.links, ({ core }) => (core === titleCore || core === page.core ? saturate(core.length, 8) : 0)),
    },
    linkInTitle: ofContent(LINK, ({ link }) => link.inTitle * link.ofTitle),
    linkIsHeading: ofContent(LINK, ({ link }) => link.heading ** 2),
    linkInContent: ofContent(LINK, ({ link }) => link.anywhere),
  },
};

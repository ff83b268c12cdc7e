export const AGENT_NAME = "Pathmend";
export const USER_AGENT = `${AGENT_NAME}/1 (bot; checks this site's links for its owner)`;

/** A crawl's or an audit's own requests are no visits, lost or recovered. */
export const isOwnAgent = (userAgent: string | null | undefined): boolean => userAgent === USER_AGENT;

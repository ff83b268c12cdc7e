const ENGLISH = "Did you mean…";

const HEADINGS: Record<string, string | undefined> = {
  de: "Meinten Sie …",
  es: "Quizás buscabas…",
  fr: "Cherchiez-vous…",
  it: "Forse cercavi…",
  ja: "もしかして…",
  nl: "Bedoelde je…",
  pl: "Czy chodziło o…",
  pt: "Você quis dizer…",
  ru: "Возможно, вы искали…",
  sv: "Menade du…",
  zh: "您是不是要找…",
};

/** The heading for a language tag such as `pt-BR`, and the language that it is really in. */
export function headingIn(tag: string): [text: string, language: string] {
  const language = tag.toLowerCase().split(/[-_]/)[0]!;
  const text = HEADINGS[language];
  return text ? [text, language] : [ENGLISH, "en"];
}

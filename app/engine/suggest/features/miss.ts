import { flag, saturate, share, type MissFeature } from "./feature";

const PATH = "The kind of path";
const RIVALS = "Other pages that fit";
const FOLDER = "What became of its folder";

export const MISS_FEATURES: Record<string, MissFeature> = {
  nameLength: { label: PATH, value: ({ miss }) => saturate(miss.name.length, 10) },
  atTop: { label: PATH, value: ({ miss }) => flag(miss.folder.text === "") },
  isFile: { label: PATH, value: ({ miss }) => flag(miss.family !== "page") },
  isProbe: { label: PATH, value: ({ isProbe }) => flag(isProbe) },
  hasNumbers: { label: PATH, value: ({ miss }) => flag(miss.numbers.length > 0) },
  unknownWords: {
    label: "Words that no page has",
    value: ({ miss, catalog }) => share(miss.words.filter((word) => !catalog.knows(word)).length, miss.words.length),
  },
  liveFolder: { label: FOLDER, value: ({ miss, catalog }) => flag(catalog.countUnder(miss.folder.text) > 0) },
  hasNamesake: { label: RIVALS, value: (_, pairs) => flag(pairs.some(({ isSameName }) => isSameName)) },
  namesakes: {
    label: RIVALS,
    value: ({ miss, catalog }) => saturate(Math.max(0, catalog.named(miss.name).length - 1), 2),
  },
  approvedFromFolder: { label: FOLDER, value: ({ approved }) => saturate(approved.folders?.total ?? 0, 3) },
  approvedKeptNames: { label: FOLDER, value: ({ approved }) => approved.keptNameShare },
  inferredFromFolder: { label: FOLDER, value: ({ inferred }) => saturate(inferred.folders?.total ?? 0, 3) },
  gonePrecedent: {
    label: "A similar path is gone",
    value: ({ precedents }) => precedents.reduce((most, p) => Math.max(most, p.to ? 0 : p.likeness ** 3), 0),
  },
};

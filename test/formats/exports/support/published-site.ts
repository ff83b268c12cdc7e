import { setUp } from "../../../support/setup";

/** A real Pathmend that has published the rules of a CSV. */
export async function publishedSite(csv) {
  const { pathmend } = await setUp();
  async function publish(text) {
    await pathmend.json("rules", "import", pathmend.file("rules.csv", text));
    await pathmend.json("publish");
  }
  await publish(csv);
  return { pathmend, publish };
}

import { type DayRange, today } from "~/base/days";
import type { Store } from "~/base/db/db";
import { execute, query } from "~/base/db/sql";
import { type ImportResult, sumResults } from "./import-result";

const MAX_NAME_LENGTH = 200;

interface Row {
  id: number;
  result: string;
}

/** A site's record of one import. It is saved with every batch, so retention also spares an import that was killed. */
export class ImportRun {
  readonly #name: string;
  #row: { id: number; earlier: ImportResult[] } | undefined;

  /** The parts of a followed log share one record a day. */
  constructor(
    private readonly siteId: number,
    name: string,
    private readonly isPart: boolean,
  ) {
    this.#name = name.slice(-MAX_NAME_LENGTH).replace(/\p{C}/gu, "?");
  }

  async save(tx: Store, result: ImportResult, days: DayRange | undefined): Promise<void> {
    this.#row ??= await this.#open(tx);
    // The site's users need not know of other sites.
    const text = JSON.stringify({ ...sumResults([...this.#row.earlier, result]), sites: {}, hosts: {} });
    await execute(tx, `UPDATE "ImportRun" SET "result" = $2 WHERE "id" = $1`, this.#row.id, text);
    if (!days) return;
    const widen = `UPDATE "ImportRun" SET "firstDay" = LEAST(COALESCE("firstDay", $2), $2),
      "lastDay" = GREATEST(COALESCE("lastDay", $3), $3) WHERE "id" = $1`;
    await execute(tx, widen, this.#row.id, days.from, days.to);
  }

  async #open(tx: Store) {
    const key = [this.siteId, this.#name, today()];
    const find = `SELECT "id", "result" FROM "ImportRun" WHERE "siteId" = $1 AND "name" = $2 AND "day" = $3`;
    const [found] = this.isPart ? await query<Row>(tx, find, ...key) : [];
    if (found) return { id: found.id, earlier: [JSON.parse(found.result) as ImportResult] };
    const create = `INSERT INTO "ImportRun" ("siteId", "name", "day", "createdAt", "result")
      VALUES ($1, $2, $3, $4, '') RETURNING "id"`;
    const [created] = await query<Row>(tx, create, ...key, new Date().toISOString().replace("Z", "+00:00"));
    return { id: (created as Row).id, earlier: [] };
  }
}

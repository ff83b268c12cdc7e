import { type Cell, toSpreadsheetCsv } from "~/formats/files/csv";

/** A file to save. Its name may hold a host, so anything unusual in it is replaced. */
export const downloadResponse = (body: string | Uint8Array, fileName: string, contentType: string): Response =>
  new Response(body as BodyInit, {
    headers: {
      "Content-Type": contentType,
      "Content-Disposition": `attachment; filename="${fileName.replace(/[^\w.-]/g, "_")}"`,
    },
  });

export const csvResponse = (rows: Cell[][], fileName: string): Response =>
  downloadResponse(toSpreadsheetCsv(rows), fileName, "text/csv; charset=utf-8");

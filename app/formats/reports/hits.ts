/** A count as spreadsheets write it. Counts are whole, so 1.234 and 1,234 are both over a thousand. */
export function hitsIn(cell: string): number | undefined {
  const text = cell
    .slice(0, 30)
    .normalize("NFKC")
    .replace(/[.,]0{1,2}$/, "");
  if (/^\d+$|^[1-9]\d{0,2}(?:[,.\s'’]\d{2,3})*[,.\s'’]\d{3}$/.test(text)) return Number(text.replace(/\D/g, ""));
  const [, digits, scale = ""] = /^(\d+(?:[.,]\d+)?) ?(k|e\+?\d\d?)$/i.exec(text) ?? [];
  return digits ? Math.round(Number(digits.replace(",", ".") + scale.replace(/k/i, "e3"))) : undefined;
}

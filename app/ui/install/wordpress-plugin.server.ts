import { strToU8, zipSync } from "fflate";

/** As "Upload Plugin" takes it. */
export const pluginZip = (source: string): Uint8Array => zipSync({ pathmend: { "pathmend.php": strToU8(source) } });

import { createHash, randomBytes } from "node:crypto";

/** Only the hash is stored. The secret is random enough to need no salt or slow hash. */
export const hashSecret = (secret: string): string => createHash("sha256").update(secret).digest("hex");

export function newSecret(prefix = ""): { secret: string; hash: string } {
  const secret = prefix + randomBytes(24).toString("hex");
  return { secret, hash: hashSecret(secret) };
}

import { randomBytes, scrypt, timingSafeEqual } from "node:crypto";
import { UserError } from "~/base/errors";
import { MIN_PASSWORD_LENGTH } from "./roles";

const MAX_PASSWORD_LENGTH = 200;
/** One of OWASP's settings for scrypt, taking 32 MB. It is stored with each hash, so that it can be raised. */
const COST = [2 ** 15, 8, 3];

const derive = (password: string, salt: string, [N, r, p]: number[]): Promise<Buffer> =>
  new Promise((resolve, reject) => {
    scrypt(password.normalize("NFKC"), salt, 32, { N, r, p, maxmem: 2 ** 28 }, (error, key) =>
      error ? reject(error) : resolve(key),
    );
  });

export async function hashPassword(password: string): Promise<string> {
  if (password.length < MIN_PASSWORD_LENGTH || password.length > MAX_PASSWORD_LENGTH) {
    throw new UserError(
      "invalid_password",
      `A password needs ${MIN_PASSWORD_LENGTH} to ${MAX_PASSWORD_LENGTH} characters.`,
    );
  }
  const salt = randomBytes(16).toString("hex");
  return ["scrypt", COST.join(","), salt, (await derive(password, salt, COST)).toString("hex")].join("$");
}

/** With no stored hash it takes as long, so the time does not tell which addresses have an account. */
export async function isPassword(password: string, stored: string | undefined): Promise<boolean> {
  const [, cost = COST.join(","), salt = "", hash] = stored?.split("$") ?? [];
  const key = await derive(password, salt, cost.split(",").map(Number));
  return hash !== undefined && timingSafeEqual(key, Buffer.from(hash, "hex"));
}

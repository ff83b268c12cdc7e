import ipaddr from "ipaddr.js";
import { remember } from "~/base/remember";
import { Refusal } from "./refusal";

const WINDOW_MS = 60_000;
/** Further keys share one allowance, so memory is bounded however many addresses a flood has. */
const MAX_KEYS = 100_000;

/** One subscriber has a whole /64 of IPv6 addresses. */
const networkOf = remember((address) => {
  if (!ipaddr.IPv6.isValid(address)) return "";
  const parsed = ipaddr.process(address);
  return "parts" in parsed ? parsed.parts.slice(0, 4).join(":") : parsed.toString();
});

export const clientKey = (address = ""): string => (address.includes(":") ? networkOf(address) : address.slice(0, 45));

/** So many requests a minute for each key. Counting is synchronous and needs no timers, as every beacon passes it. */
export class RateLimit {
  readonly #counts = new Map<string | number, number>();
  #endsAt = 0;

  constructor(
    private readonly limit: number,
    private readonly reason: "client_rate" | "site_rate",
  ) {}

  take(key: string | number, now = Date.now()): void {
    if (now >= this.#endsAt) {
      this.#counts.clear();
      this.#endsAt = now + WINDOW_MS;
    }
    const counted = this.#counts.size < MAX_KEYS || this.#counts.has(key) ? key : "";
    const count = this.#counts.get(counted) ?? 0;
    if (count < this.limit) return void this.#counts.set(counted, count + 1);
    const who = this.reason === "client_rate" ? "One client may send" : "This site takes";
    throw new Refusal(this.reason, `${who} ${this.limit} requests a minute.`, Math.ceil((this.#endsAt - now) / 1000));
  }
}

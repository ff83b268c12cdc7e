export const FINGERPRINT_LENGTH = 8;

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

function mix(hash: number, value: number, multiplier: number): number {
  const mixed = Math.imul(hash ^ value, multiplier);
  return mixed ^ (mixed >>> 15);
}

const digitsOf = (bits: number): string =>
  DIGITS.charAt(bits & 63) +
  DIGITS.charAt((bits >>> 6) & 63) +
  DIGITS.charAt((bits >>> 12) & 63) +
  DIGITS.charAt((bits >>> 18) & 63);

/**
 * 48 bits of a request's text, compared only among requests of the same ten minutes.
 * Fingerprints are stored, so a change here would make every earlier import count again.
 */
export function fingerprintOf(text: string): string {
  let first = 0x811c9dc5 ^ text.length;
  let second = 0x2545f491;
  for (let i = 0; i < text.length; i += 2) {
    const pair = text.charCodeAt(i) | (i + 1 < text.length ? text.charCodeAt(i + 1) << 16 : 0);
    first = mix(first, pair, 0x9e3779b1);
    second = mix(second, pair, 0x85ebca77);
  }
  return digitsOf(mix(first, second, 0xc2b2ae3d)) + digitsOf(mix(second, text.length, 0x27d4eb2f));
}

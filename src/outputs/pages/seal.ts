import { concatBytes, sha256, toBase64 } from "#bytes";
import type { Ciphers } from "../../host/ciphers.ts";

export const KEY_ROUNDS = 600_000;
const SALT_BYTES = 16;
const NONCE_BYTES = 12;

/** The same for one page in every build, so that builds are reproducible, and different for every other page. */
export function saltOf(baseUrl: string | undefined, pageUrl: string): Uint8Array {
  const hex = sha256(`coldframe\0${baseUrl ?? ""}\0${pageUrl}`);
  return Uint8Array.from({ length: SALT_BYTES }, (_, at) => parseInt(hex.slice(2 * at, 2 * at + 2), 16));
}

/** A key takes a tenth of a second, so each is derived when first needed, and kept in memory only. */
export class KeyRing {
  private readonly ciphers: Ciphers;
  private readonly keys = new Map<string, Uint8Array | Promise<unknown>>();

  constructor(ciphers: Ciphers) {
    this.ciphers = ciphers;
  }

  /** The key or, until it is there, a promise to wait for. */
  keyFor(password: string, salt: Uint8Array): Uint8Array | Promise<unknown> {
    const name = toBase64(salt) + password;
    if (!this.keys.has(name)) {
      const derived = this.ciphers.pbkdf2(password.normalize("NFC"), salt, KEY_ROUNDS);
      this.keys.set(
        name,
        derived.then((key) => this.keys.set(name, key)),
      );
    }
    return this.keys.get(name)!;
  }

  /**
   * AES-256-GCM, laid out as WebCrypto reads it: the nonce, then the text with its tag. The nonce is a keyed hash of
   * the content, so the same content gives the same bytes, and no nonce serves two texts.
   */
  seal(key: Uint8Array, content: Uint8Array): Uint8Array {
    const { hkdf, hmac, aesGcm } = this.ciphers;
    const nonce = hmac(hkdf(key, "coldframe nonce"), content).subarray(0, NONCE_BYTES);
    return concatBytes([nonce, aesGcm(key, nonce, content)]);
  }
}

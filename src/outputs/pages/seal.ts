import { createCipheriv, createHash, createHmac, hkdfSync, pbkdf2 } from "node:crypto";
import { promisify } from "node:util";

export const KEY_ROUNDS = 600_000;
const NONCE_BYTES = 12;

/** The same for one page in every build, so that builds are reproducible, and different for every other page. */
export function saltOf(baseUrl: string | undefined, pageUrl: string): Buffer {
  return createHash("sha256")
    .update(`coldframe\0${baseUrl ?? ""}\0${pageUrl}`)
    .digest()
    .subarray(0, 16);
}

/** A key takes a tenth of a second, so each is derived when first needed, and kept in memory only. */
export class KeyRing {
  private readonly keys = new Map<string, Buffer | Promise<unknown>>();

  /** The key or, until it is there, a promise to wait for. */
  keyFor(password: string, salt: Buffer): Buffer | Promise<unknown> {
    const name = salt.toString("hex") + password;
    if (!this.keys.has(name)) {
      const derived = promisify(pbkdf2)(password.normalize("NFC"), salt, KEY_ROUNDS, 32, "sha256");
      this.keys.set(
        name,
        derived.then((key) => this.keys.set(name, key)),
      );
    }
    return this.keys.get(name)!;
  }
}

/**
 * AES-256-GCM, laid out as WebCrypto reads it: the nonce, then the text with its tag. The nonce is a keyed hash of
 * the content, so the same content gives the same bytes, and no nonce serves two texts.
 */
export function seal(key: Buffer, content: Uint8Array): Buffer {
  const nonceKey = Buffer.from(hkdfSync("sha256", key, "", "coldframe nonce", 32));
  const nonce = createHmac("sha256", nonceKey).update(content).digest().subarray(0, NONCE_BYTES);
  const cipher = createCipheriv("aes-256-gcm", key, nonce);
  return Buffer.concat([nonce, cipher.update(content), cipher.final(), cipher.getAuthTag()]);
}

import { createCipheriv, createHmac, hkdfSync, pbkdf2 } from "node:crypto";
import { promisify } from "node:util";
import type { Ciphers } from "../ciphers.ts";

const KEY_BYTES = 32;

export const nodeCiphers: Ciphers = {
  pbkdf2: (password, salt, rounds) => promisify(pbkdf2)(password, salt, rounds, KEY_BYTES, "sha256"),
  hkdf: (key, purpose) => new Uint8Array(hkdfSync("sha256", key, "", purpose, KEY_BYTES)),
  hmac: (key, content) => createHmac("sha256", key).update(content).digest(),
  aesGcm(key, nonce, content) {
    const cipher = createCipheriv("aes-256-gcm", key, nonce);
    return Buffer.concat([cipher.update(content), cipher.final(), cipher.getAuthTag()]);
  },
};

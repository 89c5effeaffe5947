/** What pages with a password need. All hashing is SHA-256, and every key has 256 bits. */
export interface Ciphers {
  pbkdf2(password: string, salt: Uint8Array, rounds: number): Promise<Uint8Array>;
  /** HKDF without a salt. */
  hkdf(key: Uint8Array, purpose: string): Uint8Array;
  hmac(key: Uint8Array, content: Uint8Array): Uint8Array;
  /** The encrypted content, then its tag. */
  aesGcm(key: Uint8Array, nonce: Uint8Array, content: Uint8Array): Uint8Array;
}

import { tryStorage, word } from "../site.ts";
import { deriveKey, fromBase64, unseal } from "./cipher.ts";
import { showPage, type SealedPage } from "./page.ts";

/** Makes the password form work. The key, never the password, is kept until the tab is closed. */
export async function offerToUnlock(form: HTMLFormElement): Promise<void> {
  const { salt = "", rounds, sealed = "" } = form.dataset;
  const input = form.querySelector("input")!;
  const button = form.querySelector("button")!;
  const status = form.querySelector("[role=alert]")!;
  if (!crypto.subtle) return void (status.textContent = word("needsHttps"));

  async function open(key: string): Promise<boolean> {
    const json = await unseal(key, fromBase64(sealed)).catch(() => undefined);
    if (!json) return false;
    tryStorage(() => sessionStorage.setItem(`coldframe-key-${salt}`, key));
    await showPage(JSON.parse(new TextDecoder().decode(json)) as SealedPage, key);
    return true;
  }

  form.onsubmit = async (event) => {
    event.preventDefault();
    status.textContent = "";
    button.disabled = true;
    if (await open(await deriveKey(input.value, salt, Number(rounds)))) return;
    button.disabled = false;
    status.textContent = word("wrongPassword");
    input.setAttribute("aria-invalid", "true");
    input.select();
  };
  button.disabled = false;
  const remembered = tryStorage(() => sessionStorage.getItem(`coldframe-key-${salt}`));
  if (remembered) await open(remembered);
}

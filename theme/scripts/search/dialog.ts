import { element, word } from "../site.ts";
import { SearchClient } from "./client.ts";
import { ResultList } from "./list.ts";
import type { ResultPage } from "./messages.ts";

/** Keystrokes within this time count as one search, which saves fetching for every prefix. */
const TYPING_PAUSE_MS = 80;
/** A quicker answer needs no notice, which would only flicker and be read aloud. */
const SLOW_ANSWER_MS = 300;
/** Safari ends a composition before the keydown that ended it. Only this key code identifies that event. */
const IME_KEY_CODE = 229;

let dialog: SearchDialog | undefined;

export function openSearch(): void {
  (dialog ??= new SearchDialog()).open();
}

class SearchDialog {
  readonly #client = new SearchClient();
  readonly #input = element("input", {
    class: "search-input",
    type: "text",
    role: "combobox",
    dir: "auto",
    placeholder: word("search"),
    "aria-label": word("search"),
    "aria-autocomplete": "list",
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
    enterkeyhint: "go",
  });
  readonly #list = new ResultList(this.#input, () => this.#showMore());
  readonly #status = element("p", { class: "search-status", role: "status" }, word("searchHint"));
  readonly #retry = element("button", { class: "search-retry", type: "button", hidden: "" }, word("retry"));
  readonly #close = element("button", { class: "search-close", type: "button" }, word("close"));
  readonly #root = element(
    "dialog",
    { class: "search-dialog", "aria-label": word("search") },
    element("div", { class: "search-field" }, this.#input, this.#close),
    this.#list.root,
    element("div", { class: "search-footer" }, this.#status, this.#retry),
  );
  #timer: number | undefined;
  /** The query that the list shows the results of. */
  #answered = "";
  /** Set if Enter was pressed before the results arrived. */
  #opensFirst = false;

  constructor() {
    this.#input.addEventListener("input", (event) => {
      if (!isComposingWord(event)) this.#onTyped();
    });
    this.#input.addEventListener("compositionend", () => this.#onTyped());
    this.#input.addEventListener("keydown", (event) => this.#onKey(event));
    this.#retry.addEventListener("click", () => {
      this.#input.focus();
      this.#ask(this.#query === this.#answered ? this.#list.count : 0);
    });
    this.#close.addEventListener("click", () => this.#root.close());
    this.#root.addEventListener("mousedown", (event) => {
      // Its children fill the dialog, so only the backdrop has the dialog itself as its target.
      if (event.target !== this.#root) return;
      event.preventDefault();
      this.#root.close();
    });
    this.#list.root.addEventListener("click", (event) => {
      // A link to a section of this very page loads nothing, and would leave the dialog over it.
      const staysHere = event.ctrlKey || event.metaKey || event.shiftKey;
      if (!staysHere && (event.target as Element).closest("a")) this.#root.close();
    });
    this.#root.addEventListener("close", () => {
      if (this.#root.open) return;
      this.#cancel();
      this.#client.stop();
    });
  }

  get #query(): string {
    return this.#input.value.trim();
  }

  open(): void {
    if (!this.#root.isConnected) document.body.append(this.#root);
    if (!this.#root.open) this.#root.showModal();
    this.#input.focus();
    this.#input.select();
    this.#client.start();
    this.#onTyped();
  }

  #cancel(): void {
    clearTimeout(this.#timer);
    this.#client.cancel();
    this.#opensFirst = false;
  }

  #onTyped(): void {
    this.#cancel();
    if (this.#query) {
      this.#timer = window.setTimeout(() => this.#ask(0), TYPING_PAUSE_MS);
      return;
    }
    this.#answered = "";
    this.#list.clear();
    this.#say("searchHint");
  }

  #onKey(event: KeyboardEvent): void {
    if (event.isComposing || event.keyCode === IME_KEY_CODE) return;
    if (event.key === "ArrowDown") this.#list.move(1);
    else if (event.key === "ArrowUp") this.#list.move(-1);
    else if (event.key === "Enter") this.#openSelected(event.ctrlKey || event.metaKey);
    else return;
    event.preventDefault();
  }

  #openSelected(inNewTab: boolean): void {
    const { selected } = this.#list;
    if (this.#query !== this.#answered) {
      this.#opensFirst = !inNewTab;
      this.#ask(0);
    } else if (inNewTab && selected instanceof HTMLAnchorElement) window.open(selected.href, "_blank", "noopener");
    else selected?.click();
  }

  #showMore(): void {
    if (this.#query === this.#answered) this.#ask(this.#list.count);
  }

  #ask(offset: number): void {
    const query = this.#query;
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => this.#say("searching"), this.#retry.hidden ? SLOW_ANSWER_MS : 0);
    this.#client.ask(query, offset, (page) => {
      const opensFirst = this.#opensFirst;
      this.#cancel();
      if (offset === 0) {
        this.#list.clear();
        this.#answered = page ? query : "";
      }
      this.#show(page);
      if (opensFirst) this.#list.selected?.click();
    });
  }

  #show(page: ResultPage | undefined): void {
    if (!page) return this.#say("loadFailed");
    this.#list.append(page);
    this.#say(page.total === 0 ? "noResults" : "resultCount", { count: page.total });
  }

  #say(key: string, values?: Record<string, number>): void {
    this.#status.textContent = word(key, values);
    this.#retry.hidden = key !== "loadFailed";
  }
}

/** Half-typed pinyin or kana is not searched. Android's keyboards compose every word, and those words are searched. */
function isComposingWord(event: InputEvent): boolean {
  return event.isComposing && !/Android/.test(navigator.userAgent);
}

import { element, word } from "./site.ts";

/** Shows a picture as large as the window allows, until a click or Escape. */
export function enlarge(image: HTMLImageElement): void {
  const close = element("button", { type: "button", class: "icon-button close-button", "aria-label": word("close") });
  const picture = element("img", { src: image.src, alt: image.alt });
  // An SVG can be enlarged beyond its natural size.
  picture.classList.toggle("is-scalable", /\.svg(?:#|$)/i.test(image.src));
  const dialog = element("dialog", { class: "lightbox", "aria-label": image.alt || word("enlarge") }, close, picture);
  dialog.onclick = () => dialog.close();
  dialog.onclose = () => dialog.remove();
  document.body.append(dialog);
  dialog.showModal();
}

// A bundle of its own, which only a site with diagrams gets.
export { default } from "mermaid";

title: Under Glass
baseUrl: https://site.test/garden
author: The gardener
home: Welcome
language: en
publish: all
exclude: [Journal]
include: ["*.pdf"]
properties: [family, sow]
html: safe
nav:
  sort: name
  reverse: false
  folders:
    Seasons: { sort: name, reverse: true, label: The year, hidden: false }
math: { preamble: preamble.sty }
images: { optimize: true }
logo: section.svg
favicon: section.svg
footer: "See [[Airing]] or [a map](https://map.test)."
links: { Airing: Airing, Map: "https://map.test" }
colors:
  accent: teal
  light: { accent: teal, background: white, text: black }
  dark: { accent: aqua, background: black, text: white }
fonts: { text: Georgia, headings: Georgia, interface: Verdana, monospace: Courier }
panels:
  { tree: true, search: true, graph: true, outline: true, backlinks: true, breadcrumbs: true, dates: true,
    readingTime: true, tags: true, previousNext: true, recent: true, previews: true }
defaults:
  Letters: { layout: letter }
collections:
  letters:
    { folder: Letters, sort: date, reverse: true, title: Letters, layout: shelf, pageSize: 2, feed: true,
      permalink: "letters/{year}/{slug}", required: [date] }
  crops: { tag: crop, filter: 'file.ext == "md"', url: all-crops }
taxonomies: [sow]
dataPages:
  weather: { title: name, permalink: "weather/{month}", layout: month }
related: { count: 3, tags: 1, links: 1, properties: { sow: 2 } }
commands:
  before: [node --version]
  after: [node --version]
  timeout: 60
  fences:
    version: { run: node --version, show: below, output: text, timeout: 60 }
plugins: [.coldframe/plugin.mjs]

# Every setting is optional, and so is this file.
title: Under Glass
home: Welcome

# Nothing in these folders is published, whatever links to it.
exclude: [Journal]

# The properties that pages show. The others stay in the vault.
properties: [family, sow, spacing-cm, regrows, last-sown, grows-with]

# The letters are a blog: newest first, at dated addresses, with a feed once the site has a baseUrl.
collections:
  letters:
    folder: Letters
    permalink: "letters/{year}/{slug}"
    required: [date]
    feed: true

# Every letter uses .coldframe/templates/letter.njk.
defaults:
  Letters: { layout: letter }

# Each sowing month gets a page that lists its crops.
taxonomies: [sow]

# Under each note, up to three that share its tags, links or sowing months.
related: { count: 3, properties: { sow: 2 } }

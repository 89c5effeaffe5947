const NODE_ID = /(?:flowchart|state|classId)-(.*)-\d+$/;

/** Makes links of the nodes that the build found a page for. It names a node by its id, or else by its text. */
export function linkNodes(svg: SVGElement, targets: Iterable<HTMLAnchorElement>): void {
  const nodes = [...svg.querySelectorAll(".node")];
  for (const target of targets) {
    const name = target.dataset.node;
    const byId = nodes.filter(({ id }) => NODE_ID.exec(id)?.[1] === name);
    for (const node of byId.length > 0 ? byId : nodes.filter(({ textContent }) => textContent?.trim() === name)) {
      node.classList.toggle("is-unresolved", !target.href);
      if (!target.href || node.closest("a")) continue;
      const link = document.createElementNS("http://www.w3.org/2000/svg", "a");
      link.setAttribute("class", "internal-link");
      link.setAttribute("href", target.href);
      link.setAttribute("aria-label", node.textContent?.trim() ?? "");
      node.replaceWith(link);
      link.append(node);
    }
  }
}

/** A node, 200 by 100 at the origin unless it says otherwise. */
export const node = (id: string, fields: object) => ({ id, x: 0, y: 0, width: 200, height: 100, ...fields });
export const textCard = (id: string, text: string, fields = {}) => node(id, { type: "text", text, ...fields });
export const fileCard = (id: string, file: string, fields = {}) => node(id, { type: "file", file, ...fields });

/** A canvas file with one item a line, as Obsidian writes it. The first node is on line 2. */
export function board(nodes: unknown[], edges: unknown[] = []) {
  const list = (items: unknown[]) => items.map((item) => JSON.stringify(item)).join(",\n");
  return `{"nodes":[\n${list(nodes)}\n],"edges":[\n${list(edges)}\n]}`;
}

import type { CheckReport, PrivateFile, PublicFile } from "../../publish/check/check.ts";
import { counted, grouped, printable, styled } from "../terminal.ts";

const SHOWN_PRIVATE = 30;
const WIDEST_COLUMN = 48;
const WHY: Record<PublicFile["why"], string> = {
  default: "nothing marks them private",
  marked: "marked publish: true",
  audience: "for this audience",
  unlisted: "unlisted, but open to anyone who has the address",
  password: "behind a password, though anyone sees the title",
  embedded: "shown or linked by a public note",
  included: `named by "include" in the config`,
  used: "attachments that a public note uses",
  config: "from the config, the .coldframe folder, publish.css or a CSS snippet",
  encrypted: "files encrypted with a note's password",
};

/** Every public file is named, however many there are. A long list of private ones is cut. */
export function formatLists(report: CheckReport): string[] {
  const publicGroups = Object.entries(WHY).flatMap(([why, words]) => {
    const files = report.public.filter((file) => file.why === why);
    const rows = files.map(({ file, url, usedBy }): Row => [file, usedBy ? `used by ${usedBy}` : url]);
    return formatGroup(`${styled("green", "Public:")} ${styled("bold", words)}`, rows, Infinity);
  });
  const headingOf = ({ rule, reason, detail }: PrivateFile): string =>
    rule === "exclude" ? `${reason} by "${detail}"` : `files ${reason}`;
  const privateGroups = [...new Set(report.private.map(headingOf))].flatMap((heading) => {
    const files = report.private.filter((file) => headingOf(file) === heading);
    const rows = files.map(({ file, rule, detail }): Row => [
      file,
      rule === "unreadable" || rule === "audience" ? detail : null,
    ]);
    return formatGroup(`${styled("cyan", "Private:")} ${styled("bold", printable(heading))}`, rows, SHOWN_PRIVATE);
  });
  const fate = report.secrets[0]?.shown ? "shown to this audience" : "left out of the site";
  const secrets = report.secrets.map(({ file, line, kind, name }): Row => [
    `${file}:${line}`,
    { callout: `callout [!${name}]`, heading: `section "${name}"`, tag: `the whole note, by #${name}` }[kind],
  ]);
  const secretGroup = formatGroup(`${styled("cyan", "Secret:")} ${styled("bold", fate)}`, secrets, Infinity);
  return [...publicGroups, ...privateGroups, ...secretGroup];
}

export function formatTotals(report: CheckReport): string[] {
  const count = (files: (PublicFile | PrivateFile)[]): string => {
    const attachments = new Set(files.filter(({ kind }) => kind === "attachment").map(({ file }) => file));
    return `${counted(files.filter(({ kind }) => kind !== "attachment").length, "note")} and ${counted(attachments.size, "attachment")}`;
  };
  const problems = ["error", "warning", "notice"].flatMap((severity) => {
    const { length } = report.diagnostics.filter((problem) => problem.severity === severity);
    return length > 0 ? counted(length, severity) : [];
  });
  return [
    `${styled("bold", "Public: ")} ${count(report.public)}`,
    `${styled("bold", "Private:")} ${count(report.private)}`,
    `${styled("bold", "Found:  ")} ${problems.join(", ") || "no problems"}. Nothing was written or published.`,
  ];
}

type Row = [file: string, remark: string | null];

function formatGroup(heading: string, rows: Row[], most: number): string[] {
  if (rows.length === 0) return [];
  const shown = rows.slice(0, most);
  const width = shown.reduce((widest, [{ length }]) => (length > WIDEST_COLUMN ? widest : Math.max(widest, length)), 0);
  return [
    `${heading} (${grouped(rows.length)})`,
    ...shown.map(([file, remark]) =>
      remark === null
        ? `  ${printable(file)}`
        : `  ${printable(file).padEnd(width)}  ${styled("dim", printable(remark))}`,
    ),
    ...(rows.length > most
      ? [styled("dim", `  … and ${grouped(rows.length - most)} more. Add --json to the command to list them all.`)]
      : []),
    "",
  ];
}

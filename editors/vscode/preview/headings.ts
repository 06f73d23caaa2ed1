// Finding a heading in the PDF's own text. Most macro packages write no bookmarks, and mom moves
// pages about after troff has counted them, so nothing else says where a heading is.
import type { PDFDocumentProxy } from "pdfjs-dist";
import type { Heading } from "./messages";

/** `top` is in the page's own units. `key` is its letters and digits. */
export interface Line {
  page: number;
  top: number;
  key: string;
}

const MOST_LINES_OF_A_HEADING = 3;

const keyOf = (text: string) =>
  text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
const unnumbered = (key: string) => key.replace(/^\d+/, "");

export async function linesOf(pdf: PDFDocumentProxy): Promise<Line[]> {
  const lines: Line[] = [];
  for (let page = 1; page <= pdf.numPages; page++) {
    let baseline = NaN;
    for (const item of (await (await pdf.getPage(page)).getTextContent()).items) {
      if (!("str" in item) || !keyOf(item.str)) continue;
      const y = item.transform[5] as number;
      const last = lines.at(-1);
      if (last && Math.abs(y - baseline) < item.height / 2) {
        last.key += keyOf(item.str);
      } else {
        lines.push({ page, top: y + item.height, key: keyOf(item.str) });
        baseline = y;
      }
    }
  }
  return lines;
}

/** An entry in a table of contents ends in a page number, and so never matches. */
export function findHeading(lines: Line[], headings: Heading[]): Line | undefined {
  const runsFrom = (at: number) =>
    lines
      .slice(at, at + MOST_LINES_OF_A_HEADING)
      .map((_, count, run) => run.slice(0, count + 1).reduce((text, line) => text + line.key, ""));
  for (const { title, earlier } of headings) {
    const key = keyOf(title);
    if (!unnumbered(key)) continue;
    const tests = [
      (run: string) => run === key,
      (run: string) => unnumbered(run) === unnumbered(key),
      // A numbered heading may run on into its paragraph.
      (run: string, length: number) =>
        length === 0 && /^\d.*\D$/.test(run) && unnumbered(run).startsWith(unnumbered(key)),
    ];
    for (const test of tests) {
      const found = lines.filter((_, at) => runsFrom(at).some(test));
      if (found.length > 0) return found[earlier] ?? found.at(-1);
    }
  }
  return undefined;
}

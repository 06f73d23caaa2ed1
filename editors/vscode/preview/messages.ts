// What passes between the extension and the viewer.

/** `earlier` counts the headings before it that have the same title. */
export interface Heading {
  title: string;
  earlier: number;
}

export type ToViewer =
  | { kind: "pdf"; data: Uint8Array }
  | { kind: "status"; text: string; isFailure?: boolean }
  | { kind: "heading"; headings: Heading[] };

export type ToExtension = "ready" | "problems";

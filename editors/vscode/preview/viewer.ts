// The page in the preview's panel. The legacy build of pdf.js is the one that older VS Codes can run.
import * as pdfjs from "pdfjs-dist/legacy/build/pdf.mjs";
import { EventBus, PDFLinkService, PDFViewer } from "pdfjs-dist/legacy/web/pdf_viewer.mjs";
import { findHeading, linesOf } from "./headings";
import type { Heading, ToExtension, ToViewer } from "./messages";

declare function acquireVsCodeApi(): { postMessage(message: ToExtension): void };

const FIT = "page-width";
const ROOM_ABOVE_A_HEADING = 12;

const vscode = acquireVsCodeApi();
const element = (id: string) => document.getElementById(id) as HTMLDivElement;
const container = element("pages");
const eventBus = new EventBus();
const linkService = new PDFLinkService({ eventBus });
const viewer = new PDFViewer({ container, eventBus, linkService });
linkService.setViewer(viewer);

function say(text: string, isFailure = false): void {
  const status = element("status");
  status.textContent = status.title = text;
  status.classList.toggle("failure", isFailure);
}

function showPosition(): void {
  element("zoom").textContent = `${Math.round(viewer.currentScale * 100)}%`;
  element("page").textContent = `Page ${viewer.currentPageNumber} of ${viewer.pagesCount}`;
}

/** A webview may start a worker only from its own origin, which its files do not have. */
async function startWorker(): Promise<pdfjs.PDFWorker> {
  const code = await (await fetch(document.body.dataset.worker ?? "")).text();
  const port = new Worker(URL.createObjectURL(new Blob([code], { type: "text/javascript" })), {
    type: "module",
  });
  return pdfjs.PDFWorker.create({ port });
}

const worker = startWorker();

/** The new pages take the place and zoom of the old. */
async function showPdf(data: Uint8Array): Promise<void> {
  const old = viewer.pdfDocument;
  const scale = viewer.currentScaleValue ?? FIT;
  const { scrollLeft, scrollTop } = container;
  // pdf.js keeps one count of pages for all documents, and closing one clears it.
  viewer.setDocument(null as unknown as pdfjs.PDFDocumentProxy);
  await old?.destroy();
  const pdf = await pdfjs.getDocument({
    data,
    worker: await worker,
    standardFontDataUrl: document.body.dataset.fonts,
    useSystemFonts: false,
    useWorkerFetch: false,
    isEvalSupported: false,
  }).promise;
  const laidOut = new Promise((resolve) => eventBus.on("pagesinit", resolve, { once: true }));
  viewer.setDocument(pdf);
  linkService.setDocument(pdf);
  await Promise.race([laidOut, viewer.pagesPromise]);
  viewer.currentScaleValue = scale;
  container.scrollTo(scrollLeft, scrollTop);
  viewer.update();
  showPosition();
}

async function showHeading(headings: Heading[]): Promise<void> {
  const line = viewer.pdfDocument && findHeading(await linesOf(viewer.pdfDocument), headings);
  if (!line) return say("No heading at the cursor was found in the PDF");
  const destArray = [null, { name: "XYZ" }, null, line.top + ROOM_ABOVE_A_HEADING, null];
  viewer.scrollPageIntoView({ pageNumber: line.page, destArray, ignoreDestinationZoom: true });
}

async function take(message: ToViewer): Promise<void> {
  if (message.kind === "pdf") await showPdf(message.data);
  else if (message.kind === "heading") await showHeading(message.headings);
  else say(message.text, message.isFailure);
}

let last = Promise.resolve();
window.addEventListener("message", ({ data }: MessageEvent<ToViewer>) => {
  last = last.then(() => take(data)).catch((error: Error) => say(error.message, true));
});

eventBus.on("pagechanging", showPosition);
eventBus.on("scalechanging", showPosition);
element("smaller").onclick = () => viewer.decreaseScale();
element("larger").onclick = () => viewer.increaseScale();
element("fit").onclick = () => (viewer.currentScaleValue = FIT);
element("status").onclick = () => vscode.postMessage("problems");
container.addEventListener(
  "wheel",
  (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    viewer.updateScale({ steps: -Math.sign(event.deltaY), origin: [event.clientX, event.clientY] });
  },
  { passive: false },
);
new ResizeObserver(() => {
  if (viewer.currentScaleValue === FIT && container.clientWidth > 0) viewer.currentScaleValue = FIT;
}).observe(container);
vscode.postMessage("ready");

import type { SourceProblem } from "../../api.ts";
import { formatSize, LIMITS } from "../../limits.ts";
import { LONGEST_NAME, type RunRequest } from "../../protocol.ts";
import { confirmAction } from "../dialogs.ts";
import { CodeEditor } from "../editor/code-editor.ts";
import { Documents, type EditorDocument, type NewDocument } from "../editor/documents.ts";
import { FIRST_PROGRAM } from "../editor/first-program.ts";
import { problemsOf } from "../editor/problems.ts";
import { button, element } from "../elements.ts";
import { icon } from "../icons.ts";
import { RequestError } from "../requests.ts";
import { offerLink } from "../sharing.ts";
import type { Page, Panel } from "./panel.ts";

/** Texts to edit, run, save and share. */
export class EditorPanel implements Panel {
  private readonly documents: Documents = new Documents({
    changedElsewhere: (document) => (document === this.current ? this.select(document) : this.showState()),
    notKept: () => this.page.notices.warn("The browser will not keep this text over a reload. Save it to the disc."),
  });
  private readonly tabs = element("ul", { ariaLabel: "Open programs" });
  private readonly name = element("input", {
    type: "text",
    ariaLabel: "File name",
    spellcheck: false,
    autocapitalize: "off",
    maxLength: LONGEST_NAME,
  });
  private readonly linkWarning = element(
    "p",
    { className: "link-warning", hidden: true },
    icon("warning"),
    "This program came in a link. Read it before you run it: it can change the files on your disc.",
  );
  private readonly code = element("div", { className: "panel-body code" });
  private readonly problemList = element("ul", { className: "problems", ariaLabel: "Errors", ariaLive: "polite" });
  private readonly editor = new CodeEditor(this.code, (text) => this.change({ text, unsaved: true }));
  readonly parts: HTMLElement[];
  private current: EditorDocument;
  private lastRun: { document: EditorDocument; request: RunRequest } | undefined;
  /** What went wrong with the last run or save. */
  private faults: { document: EditorDocument; problems: SourceProblem[] } | undefined;

  constructor(private readonly page: Page) {
    this.parts = [this.tabBar(), this.toolBar(), this.linkWarning, this.code, this.problemList];
    const { all } = this.documents;
    this.current =
      all.find(({ id }) => id === page.tab.get("document")) ?? all.at(-1) ?? this.documents.add(FIRST_PROGRAM);
    this.select(this.current);

    this.name.addEventListener("input", () => {
      this.change({ name: this.name.value.trim(), unsaved: true });
      this.editor.followName(this.current.name);
    });
    // Captured, because CodeMirror has a use of its own for Ctrl-Enter.
    for (const part of this.parts) part.addEventListener("keydown", (event) => this.shortcut(event), { capture: true });
    page.connection.on("error", (error) => {
      // Another panel may have started a program since, whose errors are not this text's.
      if (!this.lastRun || this.lastRun.request !== page.running) return;
      const { document } = this.lastRun;
      this.faults = { document, problems: problemsOf(error, document.name) };
      this.showProblems();
    });
  }

  focus(): void {
    this.editor.focus();
  }

  open(source: NewDocument): void {
    this.select(this.documents.add(source));
  }

  private tabBar(): HTMLElement {
    const create = (label: string, suffix: string): HTMLElement =>
      button({ label, icon: "add", name: `New ${label} program` }, () => {
        this.open({ name: this.documents.unusedName(suffix), text: "" });
        this.focus();
      });
    return element("div", { className: "documents" }, this.tabs, create("BASIC", ".bas"), create("ARM", ".s"));
  }

  private toolBar(): HTMLElement {
    const className = "solid optional-label";
    return element(
      "div",
      { className: "panel-bar editor-bar" },
      this.name,
      button({ label: "Share", icon: "link", hint: "Copy a link that holds this program", className }, () =>
        offerLink(this.checked()),
      ),
      button({ label: "Save", icon: "disc", hint: "Save to the disc (Ctrl-S)", className }, () => this.save()),
      button({ label: "Debug", icon: "bug", hint: "Run in the debugger (Ctrl-Shift-Enter)", className }, () =>
        this.run(true),
      ),
      button({ label: "Run", icon: "run", hint: "Run (Ctrl-Enter)", className: "primary" }, () => this.run()),
    );
  }

  private shortcut(event: KeyboardEvent): void {
    if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
    if (event.key === "Enter") void this.run(event.shiftKey);
    else if (event.key.toLowerCase() === "s") void this.save();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  private select(document: EditorDocument): void {
    this.current = document;
    this.page.tab.set("document", document.id);
    this.name.value = document.name;
    this.editor.show(document);
    this.showState();
    this.showProblems();
  }

  private change(changes: Partial<EditorDocument>, document = this.current): void {
    this.documents.keep(Object.assign(document, changes));
    this.showState();
  }

  private showState(): void {
    this.linkWarning.hidden = !this.current.fromLink;
    this.tabs.replaceChildren(...this.documents.all.map((document) => this.tab(document)));
    this.tabs.querySelector("[aria-current=true]")?.parentElement?.scrollIntoView({ inline: "nearest" });
  }

  private tab(document: EditorDocument): HTMLElement {
    const { name, unsaved } = document;
    const select = button({ label: unsaved ? `${name} •` : name, name: unsaved ? `${name}, not saved` : name }, () => {
      this.select(document);
      this.focus();
    });
    select.ariaCurrent = String(document === this.current);
    const close = button({ icon: "close", name: `Close ${name}` }, () => this.close(document));
    return element("li", {}, select, close);
  }

  private showProblems(): void {
    const problems = this.faults?.document === this.current ? this.faults.problems : [];
    this.editor.mark(problems);
    const items = problems.map((problem) => {
      const place = problem.line === undefined ? "Error" : `Line ${problem.line}`;
      const item = button({ label: problem.message, name: `${place}: ${problem.message}`, hint: "" }, () =>
        this.editor.goTo(problem),
      );
      item.prepend(element("strong", {}, place));
      return element("li", {}, item);
    });
    this.problemList.replaceChildren(...items);
  }

  private async close(document: EditorDocument): Promise<void> {
    const detail = "It has changes that are not on the disc.";
    const losesWork = document.unsaved && document.text.trim() !== "";
    if (losesWork && !(await confirmAction(`Discard ${document.name}?`, detail, "Discard"))) return;
    this.documents.remove(document);
    const next = document === this.current ? this.documents.all.at(-1) : this.current;
    this.select(next ?? this.documents.add({ name: "untitled.bas", text: "" }));
    this.focus();
  }

  /** The current document, if the server will take it. */
  private checked(): EditorDocument {
    if (this.current.name === "") {
      this.name.focus();
      throw new Error("Give the program a name, such as prog.bas or prog.s.");
    }
    if (new Blob([this.current.text]).size > LIMITS.sourceBytes) {
      throw new Error(`The editor can run, save and share up to ${formatSize(LIMITS.sourceBytes)}.`);
    }
    return this.current;
  }

  private async run(inDebugger = false): Promise<void> {
    const document = this.checked();
    const request = { type: "run-source", name: document.name, text: document.text } as const;
    if (inDebugger) await this.page.debug(request);
    else this.page.run(request);
    this.lastRun = { document, request };
    this.faults = undefined;
    if (document.fromLink) this.change({ fromLink: false });
    this.showProblems();
  }

  private async save(): Promise<void> {
    const document = this.checked();
    const { text } = document;
    try {
      const place = await this.page.disc.save(document);
      if (!place) return;
      this.change({ place, unsaved: document.text !== text }, document);
      this.page.notices.tell(`Saved as HostFS:$.${place.path}`);
    } catch (error) {
      if (!(error instanceof RequestError && error.failure.line)) throw error;
      this.faults = { document, problems: [{ ...error.failure, message: `Not saved. ${error.message}` }] };
      this.showProblems();
    }
  }
}

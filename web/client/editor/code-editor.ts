import { defaultKeymap, history, historyKeymap, indentLess, indentMore } from "@codemirror/commands";
import { bracketMatching, indentUnit } from "@codemirror/language";
import { nextDiagnostic, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { Compartment, countColumn, EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  drawSelection,
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  highlightSpecialChars,
  type KeyBinding,
  keymap,
  lineNumbers,
  placeholder,
} from "@codemirror/view";
import { type SourceLanguage, sourceLanguageOf } from "../../../arm/text/source-text.ts";
import type { SourceProblem } from "../../api.ts";
import { assemblyLanguage } from "./assembly-language.ts";
import { basicLanguage } from "./basic-language.ts";
import type { EditorDocument } from "./documents.ts";
import { theme } from "./theme.ts";
import { wrapping } from "./wrapping.ts";

const LANGUAGES: Readonly<Record<SourceLanguage, Extension>> = {
  basic: [basicLanguage, indentUnit.of("  "), placeholder("Write a BASIC program. Line numbers are optional.")],
  assembly: [assemblyLanguage, indentUnit.of("        "), placeholder("Write ARM assembly. Labels start in column 1.")],
  obey: [],
};

/** The pixels that are kept in view above and below a faulty line. */
const REVEAL_MARGIN = 80;

const setFaultyLines = StateEffect.define<DecorationSet>();
const faultyLines = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (lines, { effects, changes }) =>
    effects.find((effect) => effect.is(setFaultyLines))?.value ?? lines.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

/** Tab moves on to the next column, as assembly is laid out; with a selection it indents. */
function tab(view: EditorView): boolean {
  const { state } = view;
  const { head, empty } = state.selection.main;
  if (!empty) return indentMore(view);
  const width = state.facet(indentUnit).length;
  const column = countColumn(state.sliceDoc(state.doc.lineAt(head).from, head), state.tabSize);
  view.dispatch(state.replaceSelection(" ".repeat(width - (column % width))), { userEvent: "input" });
  return true;
}

/** With no selection, Shift-Tab is left to the browser: it is the keyboard's way to the buttons above the editor. */
function shiftTab(view: EditorView): boolean {
  return !view.state.selection.main.empty && indentLess(view);
}

const KEYS: readonly KeyBinding[] = [
  { key: "Tab", run: tab, shift: shiftTab },
  { key: "F8", run: nextDiagnostic },
  ...searchKeymap,
  ...defaultKeymap,
  ...historyKeymap,
];

/** CodeMirror, showing one document at a time. Each keeps its own selection, marks and undo history. */
export class CodeEditor {
  private readonly view: EditorView;
  private readonly language = new Compartment();
  private readonly parked = new WeakMap<EditorDocument, EditorState>();
  private document: EditorDocument | undefined;

  constructor(
    parent: HTMLElement,
    private readonly edited: (text: string) => void,
  ) {
    this.view = new EditorView({ parent });
  }

  focus(): void {
    this.view.focus();
  }

  show(document: EditorDocument): void {
    if (this.document) this.parked.set(this.document, this.view.state);
    this.document = document;
    const parked = this.parked.get(document);
    this.view.setState(parked?.doc.toString() === document.text ? parked : this.newState(document.text));
    this.followName(document.name);
    this.view.dispatch({ scrollIntoView: true });
  }

  followName(name: string): void {
    const language = sourceLanguageOf(name);
    this.view.dispatch({ effects: this.language.reconfigure(language ? LANGUAGES[language] : []) });
  }

  mark(problems: SourceProblem[]): void {
    const diagnostics = problems
      .filter(({ line }) => line !== undefined)
      .map((problem) => ({ ...this.rangeOf(problem), message: problem.message, severity: "error" as const }));
    const faulty = Decoration.line({ class: "faulty" });
    const lines = diagnostics.map(({ from }) => faulty.range(this.view.state.doc.lineAt(from).from));
    const effects = [setFaultyLines.of(Decoration.set(lines, true))];
    const reveal = diagnostics
      .slice(0, 1)
      .map(({ from }) => EditorView.scrollIntoView(from, { yMargin: REVEAL_MARGIN }));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics), { effects }, { effects: reveal });
  }

  goTo(problem: SourceProblem): void {
    this.view.dispatch({ selection: { anchor: this.rangeOf(problem).from }, scrollIntoView: true });
    this.view.focus();
  }

  /** The word at a problem's column, or else its whole line. */
  private rangeOf({ line = 1, column }: SourceProblem): { from: number; to: number } {
    const { doc } = this.view.state;
    const { from, to, text } = doc.line(Math.min(Math.max(line, 1), doc.lines));
    if (column === undefined || column > text.length) return { from: to - text.trimStart().length, to };
    const word = /^([&#]?\w+|.)/.exec(text.slice(column - 1))?.[0] ?? "";
    return { from: from + column - 1, to: from + column - 1 + word.length };
  }

  private newState(text: string): EditorState {
    return EditorState.create({
      doc: text,
      extensions: [
        theme,
        lineNumbers(),
        history(),
        drawSelection(),
        bracketMatching(),
        highlightActiveLine(),
        highlightActiveLineGutter(),
        highlightSpecialChars(),
        wrapping,
        faultyLines,
        this.language.of([]),
        EditorState.tabSize.of(8),
        keymap.of(KEYS),
        EditorView.contentAttributes.of({
          "aria-label": "Program. Tab indents. Shift-Tab or Escape leaves the editor.",
        }),
        EditorView.updateListener.of((update) => {
          if (update.docChanged) this.edited(update.state.doc.toString());
        }),
      ],
    });
  }
}

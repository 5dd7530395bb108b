import { countColumn, type Extension, type Range } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";

/** What comes before the words of an assembler comment. */
const BEFORE_COMMENT = /^([^";]|"[^"]*")*; /;
const CONTINUATION_COLUMNS = 4;
/** Only so much of a line is searched, as it may be megabytes long. */
const LAST_COMMENT_COLUMN = 200;

function hangingIndents({ state, viewport }: EditorView): DecorationSet {
  const indents: Range<Decoration>[] = [];
  for (let position = viewport.from; position <= viewport.to; ) {
    const { from, to, text } = state.doc.lineAt(position);
    const lead = BEFORE_COMMENT.exec(text.slice(0, LAST_COMMENT_COLUMN))?.[0];
    const columns = lead
      ? countColumn(lead, state.tabSize)
      : countColumn(text, state.tabSize, text.search(/\S|$/)) + CONTINUATION_COLUMNS;
    indents.push(Decoration.line({ attributes: { style: `--hang: min(${columns}ch, 60cqw)` } }).range(from));
    position = to + 1;
  }
  return Decoration.set(indents);
}

/**
 * Long lines wrap, since nothing of a program may hide beyond the edge, least of all one that came in a link. What
 * wraps lines up under its comment or its statement, so that the columns of assembly stay readable.
 */
export const wrapping: Extension = [
  EditorView.lineWrapping,
  EditorView.decorations.of(hangingIndents),
  EditorView.theme({
    ".cm-line": { paddingLeft: "calc(var(--hang) + 6px)", textIndent: "calc(0px - var(--hang))" },
    ".cm-line *": { textIndent: "0" },
  }),
];

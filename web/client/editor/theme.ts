import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { EditorView } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const colours = HighlightStyle.define([
  { tag: tags.keyword, color: "var(--blue)" },
  { tag: tags.comment, color: "var(--faint)" },
  { tag: tags.string, color: "var(--green)" },
  { tag: tags.number, color: "var(--amber)" },
  { tag: tags.labelName, color: "var(--cream)", fontWeight: "600" },
  { tag: tags.atom, color: "var(--violet)" },
  { tag: tags.meta, color: "var(--faint)" },
]);

/** Every colour is one of the page's, so the editor follows its light or dark scheme. */
const frame = EditorView.theme({
  "&": { height: "100%", background: "var(--sunken)", fontSize: "0.93rem" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.55" },
  ".cm-content": { padding: "8px 0", outline: "none" },
  ".cm-cursor": { borderLeft: "2px solid var(--cream)" },
  ".cm-gutters": { background: "var(--sunken)", color: "var(--faint)", border: "none" },
  ".cm-lineNumbers .cm-gutterElement": { padding: "0 8px 0 14px" },
  ".cm-activeLine, .cm-activeLineGutter": { background: "none" },
  "&.cm-focused .cm-activeLine": { background: "color-mix(in srgb, var(--text) 4%, transparent)" },
  "&.cm-focused .cm-activeLineGutter": { color: "var(--text)" },
  ".cm-selectionBackground, &.cm-focused > .cm-scroller > .cm-selectionLayer .cm-selectionBackground": {
    background: "var(--selection)",
  },
  ".cm-placeholder": { color: "var(--faint)" },
  ".cm-line.faulty, &.cm-focused .cm-line.faulty": {
    background: "color-mix(in srgb, var(--red) 14%, transparent)",
    boxShadow: "inset 2px 0 var(--red)",
  },
  ".cm-panels, .cm-tooltip": { background: "var(--raised)", color: "var(--text)", border: "none" },
  ".cm-textfield, .cm-button, .cm-button:active": {
    border: "1px solid var(--edge)",
    borderRadius: "4px",
    background: "none",
  },
  ".cm-panel.cm-search input, .cm-panel.cm-search button, .cm-panel.cm-search label": { fontSize: "0.9rem" },
  ".cm-searchMatch": { background: "color-mix(in srgb, var(--amber) 20%, transparent)" },
  ".cm-searchMatch-selected": { outline: "1px solid var(--amber)" },
  ".cm-specialChar": { color: "var(--red)" },
});

export const theme = [frame, syntaxHighlighting(colours)];

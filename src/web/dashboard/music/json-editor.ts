import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching, HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { json } from '@codemirror/legacy-modes/mode/javascript';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';

/** An error in the config's text. `line` is 0 if the error has no position. */
export interface JsonProblem {
  line: number;
  column: number;
  message: string;
}

const COLOURS = HighlightStyle.define([
  { tag: tags.comment, color: '#8f9bb0', fontStyle: 'italic' },
  { tag: tags.string, color: '#b9dcae' },
  { tag: tags.propertyName, color: '#9ecbf0' },
  { tag: [tags.number, tags.atom], color: '#f0c987' },
]);

/** A CodeMirror editor for JSON with comments. It preserves the text's line endings (LF or CRLF). */
export class Editor {
  private readonly view: EditorView;
  private lineEnd = '\n';
  private isSettingText = false;

  constructor(parent: HTMLElement, onType: (text: string) => void, onApply: () => void) {
    const apply = (): boolean => {
      onApply();
      return true;
    };
    this.view = new EditorView({
      parent,
      extensions: [
        keymap.of([{ key: 'Mod-Enter', run: apply }, ...defaultKeymap, ...historyKeymap]),
        history(),
        lineNumbers(),
        lintGutter(),
        bracketMatching(),
        StreamLanguage.define({ ...json, tokenTable: { property: tags.propertyName } }),
        syntaxHighlighting(COLOURS),
        EditorView.lineWrapping,
        EditorView.theme({}, { dark: true }),
        EditorView.contentAttributes.of({ 'aria-label': 'The config as JSON' }),
        EditorView.updateListener.of(({ docChanged }) => docChanged && !this.isSettingText && onType(this.text)),
      ],
    });
  }

  private get text(): string {
    return this.view.state.doc.sliceString(0, undefined, this.lineEnd);
  }

  setText(text: string): void {
    if (text === this.text) return;
    this.lineEnd = text.includes('\r\n') ? '\r\n' : '\n';
    this.isSettingText = true;
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert: text } });
    this.isSettingText = false;
  }

  mark(problems: JsonProblem[]): void {
    const { state } = this.view;
    const marks = problems
      .filter(({ line }) => line > 0 && line <= state.doc.lines)
      .map(({ line, column, message }) => {
        const { from, to, text } = state.doc.line(line);
        const start = Math.min(from + column - 1, to);
        const length = /^("[^"]*"|[^,\s]*)/.exec(text.slice(column - 1))?.[0].length ?? 0;
        return { from: start, to: start + length, severity: 'error' as const, message };
      });
    this.view.dispatch(setDiagnostics(state, marks));
  }

  reveal(offset: number): void {
    const line = this.view.state.doc.line(this.text.slice(0, offset).split('\n').length);
    this.view.dispatch({
      selection: { anchor: line.from },
      effects: EditorView.scrollIntoView(line.from, { y: 'start', yMargin: 60 }),
    });
  }

  destroy(): void {
    this.view.destroy();
  }
}

import { toUnicode } from "../../../arm/text/latin1.ts";
import { ExitStatus, MachineStop } from "../../../kernel/control-transfer.ts";
import { describeError, type OsError } from "../../../kernel/errors.ts";
import type { Kernel } from "../../../kernel/kernel.ts";
import { Service } from "../../../kernel/numbers/services.ts";
import { Vdu } from "../../../kernel/numbers/vdu.ts";
import { type Box, box, centreOf, contains, inset, moved, offsetBetween, type Point } from "../../geometry.ts";
import { Colour } from "../drawing/palette.ts";
import { INSISTENT_ESCAPES, Key } from "../input/keyboard.ts";
import type { Wimp } from "../wimp.ts";
import { Icon, IconFlag, iconColours } from "../windows/icon.ts";
import { Border, wrapped } from "../windows/icon-layout.ts";
import { LINE_SPACING } from "../windows/icon-painter.ts";
import { Behind, type Window, WindowFlag } from "../windows/window.ts";
import { windowBlock } from "../windows/window-block.ts";

type Parts = Pick<
  Wimp,
  | "screen"
  | "typefaces"
  | "stack"
  | "placing"
  | "redraw"
  | "keyboard"
  | "pointer"
  | "session"
  | "commandWindow"
  | "drags"
  | "pool"
  | "tasks"
>;

export const enum ErrorFlag {
  Ok = 1 << 0,
  Cancel = 1 << 1,
  CancelIsDefault = 1 << 2,
  NoPrefix = 1 << 4,
  LeaveOpen = 1 << 5,
  CloseNow = 1 << 6,
  NoBeep = 1 << 7,
  Extended = 1 << 8,
}

export const enum Answer {
  None,
  Ok,
  Cancel,
  FirstOfOwn,
}

interface Report {
  readonly message: string;
  readonly flags: number;
  readonly name: string;
  readonly sprite?: string;
  /** The labels of more buttons. */
  readonly buttons?: readonly string[];
}

interface Button {
  readonly label: string;
  readonly answer: number;
}

interface Layout {
  readonly extent: Box;
  readonly icons: Icon[];
}

const WIDTH = 840;
const MARGIN = 24;
const PICTURE_SIZE = 68;
const BUTTON_WIDTH = 176;
const BUTTON_HEIGHT = 52;
const DEFAULT_BUTTON_RIM = 8;
const LEAST_LINES = 3;
/** Presses of Escape count as in a row if they are at most this many centiseconds apart. */
const IMPATIENT_GAP = 200;
const CATEGORY_SHIFT = 9;
const CATEGORY_SPRITES = ["warning", "information", "warning", "error", "information"];
const CENTRED = IconFlag.HorizontallyCentred | IconFlag.VerticallyCentred;
const LABEL = IconFlag.Text | CENTRED | iconColours(Colour.Black, Colour.VeryLightGrey);
const BUTTON = LABEL | IconFlag.Border | IconFlag.Filled;

function titleOf({ name, flags }: Report): string {
  if (name === "") return "Error";
  return flags & ErrorFlag.NoPrefix ? name : `Message from ${name}`;
}

/** The first is the default. */
function buttonsOf({ flags, buttons = [] }: Report): Button[] {
  const hasOk = flags & ErrorFlag.Ok || !(flags & ErrorFlag.Cancel || buttons.length > 0);
  const ok = hasOk ? [{ label: "OK", answer: Answer.Ok }] : [];
  const cancel = flags & ErrorFlag.Cancel ? [{ label: "Cancel", answer: Answer.Cancel }] : [];
  const own = buttons.map((label, index) => ({ label, answer: Answer.FirstOfOwn + index }));
  return flags & ErrorFlag.CancelIsDefault ? [...cancel, ...ok, ...own] : [...ok, ...cancel, ...own];
}

/** Return presses the default button. Escape presses the other of OK and Cancel, if there is another. */
function answerForKey(key: number | undefined, [first, ...others]: readonly Button[]): number | undefined {
  if (key === Key.Escape) return (others.find(({ answer }) => answer < Answer.FirstOfOwn) ?? first).answer;
  return key === Key.Return ? first.answer : undefined;
}

/** The box's extent, and its icons, which begin with the buttons from right to left. */
function layOut(message: string, sprite: string, buttons: readonly Button[], { screen, typefaces }: Parts): Layout {
  const width = Math.min(WIDTH, screen.bounds.x1 - MARGIN);
  const textLeft = 2 * MARGIN + PICTURE_SIZE;
  const lines = wrapped(message, typefaces.desktop, width - textLeft - 2 * MARGIN).length;
  const textBottom = -MARGIN - Math.max(lines, LEAST_LINES) * LINE_SPACING;
  const extent = box(0, textBottom - 2 * MARGIN - BUTTON_HEIGHT - DEFAULT_BUTTON_RIM, width, 0);
  const pitch = Math.min(BUTTON_WIDTH + MARGIN, (width - MARGIN - 2 * DEFAULT_BUTTON_RIM) / buttons.length);

  function buttonIcon({ label }: Button, index: number): Icon {
    const right = width - MARGIN - DEFAULT_BUTTON_RIM - index * pitch;
    const area = box(right - pitch + MARGIN, extent.y0 + MARGIN, right, extent.y0 + MARGIN + BUTTON_HEIGHT);
    return index === 0
      ? Icon.labelled(inset(area, -DEFAULT_BUTTON_RIM), BUTTON, label, `R${Border.DefaultButton}`)
      : Icon.labelled(area, BUTTON, label, `R${Border.Button}`);
  }

  const icons = [
    ...buttons.map(buttonIcon),
    Icon.labelled(box(MARGIN, textBottom, MARGIN + PICTURE_SIZE, -MARGIN), IconFlag.Sprite | CENTRED, sprite),
    Icon.labelled(box(textLeft, textBottom, width - MARGIN, -MARGIN), LABEL, message, "L"),
  ];
  return { extent, icons };
}

/** Wimp_ReportError's box, which holds everything up until it is answered. */
export class ErrorBox {
  private shown?: { readonly window: Window; readonly buttons: readonly Button[] };
  private escapes = { count: 0, time: 0 };

  constructor(
    private readonly kernel: Pick<Kernel, "os" | "link" | "scheduler" | "modules">,
    private readonly parts: Parts,
  ) {}

  /** With nobody at the screen, the message also goes to standard error. */
  report(report: Report): number {
    const { link, scheduler } = this.kernel;
    const { flags } = report;
    if (flags & ErrorFlag.CloseNow) {
      this.close();
      return flags & ErrorFlag.Cancel && !(flags & ErrorFlag.Ok) ? Answer.Cancel : Answer.Ok;
    }
    if (!this.parts.session.isActive) return this.reportAsText(report);
    if (!this.shown && link.port.pipe) this.log(`${titleOf(report)}: ${report.message}`);
    if (!(this.shown && flags & ErrorFlag.LeaveOpen)) this.open(report);
    let answer = this.readAnswer();
    if (answer === undefined && flags & ErrorFlag.LeaveOpen) return Answer.None;
    scheduler.wait(() => {
      answer ??= this.readAnswer();
      if (answer === undefined && link.port.pipe?.ended) throw new MachineStop(ExitStatus.InputEnded);
      return answer !== undefined;
    });
    this.close();
    return answer ?? Answer.None;
  }

  /** A task has had an error that it did not trap. With nobody to answer a box, it is only logged. */
  reportCrash(error: OsError, name: string): void {
    const { port } = this.kernel.link;
    const { commandWindow, session } = this.parts;
    if (port.pipe) {
      this.log(`${name}: ${describeError(error)}`);
      return;
    }
    const { message, location } = error;
    const place =
      location && !/ line \d+$/.test(message) ? ` (line ${location.line} of ${location.file.replace(/.*\./, "")})` : "";
    // The program has already ended, so Escape has nothing to stop.
    this.forgetEscapes();
    commandWindow.close(false);
    session.reclaimScreen();
    this.report({ message: message + place, name, flags: ErrorFlag.Ok, sprite: "error" });
  }

  close(): void {
    const { shown } = this;
    this.shown = undefined;
    if (!shown) return;
    this.parts.placing.delete(shown.window);
    this.kernel.modules.announce(0, Service.WimpReportError);
  }

  /** A key has been read with no box in the way, so the boxes are not coming one after another. */
  forgetEscapes(): void {
    this.escapes.count = 0;
  }

  private log(text: string): void {
    this.kernel.link.port.log(toUnicode(text.replace(/[^\n -~\x80-\xff]/g, "")));
  }

  private reportAsText(report: Report): number {
    const { os } = this.kernel;
    const buttons = buttonsOf(report);
    os.print(`${titleOf(report)}: ${report.message}\n`);
    if (buttons.length === 1 || report.flags & ErrorFlag.LeaveOpen) return buttons[0].answer;
    os.print(`Press Return for ${buttons[0].label}, or any other key for ${buttons[1].label}\n`);
    return buttons[os.swi("OS_ReadC")[0] === Key.Return ? 0 : 1].answer;
  }

  private open(report: Report): void {
    const { screen, stack, placing, redraw, pointer, drags, commandWindow } = this.parts;
    this.close();
    drags.cancel();
    if (!commandWindow.isOpen && !redraw.window) redraw.paintUnaided();
    const buttons = buttonsOf(report);
    const { extent, icons } = layOut(report.message, this.spriteFor(report), buttons, this.parts);
    const block = windowBlock({ flags: WindowFlag.Title, extent, colours: [Colour.Black, Colour.Cream] });
    const window = stack.create(undefined, block);
    window.managed = true;
    window.title.fixed = { text: titleOf(report) };
    window.icons = icons;
    const visible = moved(extent, offsetBetween(centreOf(extent), centreOf(screen.bounds)));
    placing.open(window, { visible, scroll: { x: 0, y: 0 }, behind: Behind.Top });
    redraw.paint(window, stack.exposed(window));
    this.shown = { window, buttons };
    this.kernel.modules.announce(1, Service.WimpReportError);
    pointer.flush();
    if (!(report.flags & ErrorFlag.NoBeep)) screen.vdu(Vdu.Bell);
  }

  /** A faulty error handler can put up box after box, and then Escape is the only way to stop its program. */
  private countEscape(key: number): void {
    const { link, scheduler } = this.kernel;
    const { time } = scheduler;
    const before = time - this.escapes.time <= IMPATIENT_GAP ? this.escapes.count : 0;
    this.escapes = { count: key === Key.Escape && !link.port.pipe ? before + 1 : 0, time };
    if (this.escapes.count < INSISTENT_ESCAPES) return;
    this.forgetEscapes();
    this.close();
    this.parts.tasks.killCurrent();
  }

  private spriteFor({ sprite, flags }: Report): string {
    if (sprite && this.parts.pool.find(sprite)) return sprite;
    const category = flags & ErrorFlag.Extended ? (flags >> CATEGORY_SHIFT) & 7 : 0;
    return CATEGORY_SPRITES[category] ?? CATEGORY_SPRITES[0];
  }

  private readAnswer(): number | undefined {
    const { keyboard, pointer } = this.parts;
    if (!this.shown) return Answer.None;
    const { window, buttons } = this.shown;
    const under = (point: Point): Button | undefined =>
      buttons.find((_, index) => contains(window.toScreen(window.icons[index].box), point));
    const click = pointer.takeClick();
    const clicked = click && under(click);
    if (clicked) return clicked.answer;
    for (let key = keyboard.read(); key !== undefined; key = keyboard.read()) {
      this.countEscape(key);
      const answer = answerForKey(key, buttons);
      if (answer !== undefined) return answer;
      this.kernel.scheduler.poll();
    }
    return undefined;
  }
}

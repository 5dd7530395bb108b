import { type OsError, syntaxError } from "../../kernel/errors.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import type { CommandDefinition } from "../../kernel/module.ts";
import { Service } from "../../kernel/numbers/services.ts";
import type { Os } from "../../kernel/os.ts";
import { Frame } from "../../vectors/frame.ts";
import { type CommandWord, isNamed, splitCommand } from "../commands/command-line.ts";
import { GuestModule } from "../modules/guest-module.ts";
import type { Cmos } from "./cmos.ts";
import { kernelOptions, keywordLine, type Option, Refusal, refusal } from "./options.ts";

/** What a module's handler finds in R0, when it is not a command's tail. */
const enum Request {
  PrintSyntax,
  PrintStatus,
}

const NUMBER_FORMS = "<D> is a number, such as 12, &C or 2_1100. What is in [ ] may be left out.";

/** *Configure and *Status. A keyword is the kernel's, or else a module's, or else goes round as a service call. */
export function configurationCommands(
  { modules, workspace }: Pick<Kernel, "modules" | "workspace">,
  cmos: Cmos,
): Record<string, CommandDefinition<undefined>> {
  const errorFor = (code: number): OsError => (code <= Refusal.TooMany ? refusal(code) : workspace.errorAt(code));

  function kernelOption(word: CommandWord): { option: Option; keyword: string } | undefined {
    return kernelOptions()
      .flatMap((option) => option.keywords.map((keyword) => ({ option, keyword })))
      .find(({ keyword }) => isNamed(word, keyword));
  }

  function moduleKeywords(): { keyword: string; call(argument: Request | string): void }[] {
    return modules.all.flatMap((module) => {
      if (!(module instanceof GuestModule)) return [];
      return module.configurationKeywords.map((entry) => ({
        keyword: entry.name,
        call(argument) {
          const { r, flags } = module.callConfiguration(entry, argument);
          if (flags.v) throw errorFor(r[0]);
        },
      }));
    });
  }

  /** R0 as a claimant left it, or undefined if none claimed. */
  function offer(service: Service, tail: string | 0): number | undefined {
    const frame = new Frame();
    return workspace.withArguments([tail, service], frame.r, () => (modules.service(frame) ? frame.r[0] : undefined));
  }

  function listAll(os: Os, heading: string, lines: string[], request: Request, service: Service): void {
    os.print(`Configuration ${heading}:\n\n${lines.join("\n")}\n`);
    for (const { call } of moduleKeywords()) call(request);
    offer(service, 0);
  }

  return {
    Configure: {
      help: "*Configure stores an option in the CMOS RAM. Alone, it lists the options.",
      syntax: "*Configure [<option> [<value>]]",
      run({ args, os }) {
        if (args === "") {
          const lines = kernelOptions().map(({ keywords, parameters }) => keywordLine(keywords.join("|"), parameters));
          listAll(os, "options", lines, Request.PrintSyntax, Service.UnknownConfigure);
          return os.print(`\n${NUMBER_FORMS}\n`);
        }
        const word = splitCommand(args);
        const own = kernelOption(word);
        if (own) return own.option.configure(cmos, own.keyword, word.tail.trimEnd());
        const other = moduleKeywords().find(({ keyword }) => isNamed(word, keyword));
        if (other) return other.call(word.tail);
        const result = offer(Service.UnknownConfigure, args) ?? Refusal.BadOption;
        // A claimant that has done the job leaves a negative number.
        if ((result | 0) >= 0) throw errorFor(result);
      },
    },
    Status: {
      help: "*Status shows an option from the CMOS RAM, or all of them.",
      syntax: "*Status [<option>]",
      maxArgs: 1,
      run({ args, os }) {
        if (args === "") {
          const lines = kernelOptions().map(({ status }) => status(cmos));
          listAll(os, "status", lines, Request.PrintStatus, Service.UnknownStatus);
          return os.print("\nUse *Configure to set the options.\n");
        }
        const word = splitCommand(args);
        const own = kernelOption(word);
        if (own) return os.print(`${own.option.status(cmos)}\n`);
        const other = moduleKeywords().find(({ keyword }) => isNamed(word, keyword));
        if (other) return other.call(Request.PrintStatus);
        if (offer(Service.UnknownStatus, args) === undefined) {
          throw syntaxError("Status option not recognised");
        }
      },
    },
  };
}

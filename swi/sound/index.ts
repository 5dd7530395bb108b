import type { Kernel } from "../../kernel/kernel.ts";
import type { ModuleDefinition } from "../../kernel/module.ts";
import type { StatusVariables } from "../console/status-variables.ts";
import { soundChannelsModule } from "./sound-channels.ts";
import { soundDmaModule } from "./sound-dma.ts";
import { BeatQueue, soundSchedulerModule } from "./sound-scheduler.ts";
import { Synthesiser } from "./synthesiser.ts";

export interface Sound {
  readonly modules: readonly ModuleDefinition<undefined>[];
  bell(): void;
  /** Stops every note, and forgets those that are queued. */
  silence(): void;
}

export function createSound(
  kernel: Pick<Kernel, "link" | "scheduler" | "events" | "workspace" | "os">,
  variables: StatusVariables,
): Sound {
  const queue = new BeatQueue(kernel);
  const synthesiser = new Synthesiser(kernel, variables);
  return {
    modules: [
      soundDmaModule(synthesiser),
      soundChannelsModule(synthesiser, kernel.workspace),
      soundSchedulerModule(queue),
    ],
    bell: () => synthesiser.bell(),
    silence() {
      queue.clear();
      synthesiser.silence();
    },
  };
}

import type { Kernel } from "../../kernel/kernel.ts";
import type { SwiDefinition } from "../../kernel/module.ts";
import type { Memory } from "../../kernel/os.ts";
import { readWords } from "../../kernel/words.ts";
import { Frame } from "../../vectors/frame.ts";

type Parts = Pick<Kernel, "memory" | "processor" | "scheduler">;
type IsLess = (left: number, right: number) => boolean;

const enum SortFlag {
  /** R6 is spare room for one object, which this implementation has no need of. */
  SpareSlot = 1 << 29,
  BuildPointers = 1 << 30,
  MoveObjects = 1 << 31,
}
const ALL_FLAGS = SortFlag.SpareSlot | SortFlag.BuildPointers | SortFlag.MoveObjects;
const COMPARISONS_BETWEEN_POLLS = 0x400;

/** What is compared for each word of the array, by the type in R2. */
const SORT_KEYS: readonly ((word: number, memory: Memory) => number | string)[] = [
  (word) => word,
  (word) => word | 0,
  (pointer, memory) => memory.readWord(pointer),
  (pointer, memory) => memory.readWord(pointer) | 0,
  (pointer, memory) => memory.readString(pointer).toLowerCase(),
  (pointer, memory) => memory.readString(pointer),
];

function heapSort(words: Uint32Array, isLess: IsLess): void {
  const siftDown = (word: number, top: number, end: number): void => {
    let hole = top;
    for (let child = 2 * hole + 1; child < end; child = 2 * hole + 1) {
      if (child + 1 < end && isLess(words[child], words[child + 1])) child++;
      if (!isLess(word, words[child])) break;
      words[hole] = words[child];
      hole = child;
    }
    words[hole] = word;
  };
  for (let top = (words.length >> 1) - 1; top >= 0; top--) siftDown(words[top], top, words.length);
  for (let end = words.length - 1; end > 0; end--) {
    const last = words[end];
    words[end] = words[0];
    siftDown(last, 0, end);
  }
}

function comparison({ memory, processor }: Parts, type: number, r12: number): IsLess {
  const key = SORT_KEYS.at(type);
  if (key) return (left, right) => key(left, memory) < key(right, memory);
  const routine = processor.routine(type, r12);
  return (left, right) => {
    const frame = Frame.of(left, right);
    processor.call(routine, frame);
    // The routine answers "less than" as a CMP would.
    return frame.flags.n !== frame.flags.v;
  };
}

function sort(parts: Parts, r: Uint32Array, array: number, flags: number): void {
  const { memory, scheduler } = parts;
  const [count, , type, r12, objects, objectSize] = r;
  const words = readWords(memory, array, count);
  if (flags & (SortFlag.BuildPointers | SortFlag.MoveObjects)) {
    for (let index = 0; index < count; index++) words[index] = objects + index * objectSize;
  }

  const isLess = comparison(parts, type, r12);
  let comparisons = 0;
  heapSort(words, (left, right) => {
    if (++comparisons % COMPARISONS_BETWEEN_POLLS === 0) scheduler.poll(COMPARISONS_BETWEEN_POLLS);
    return isLess(left, right);
  });
  memory.writeBytes(array, new Uint8Array(words.buffer));

  if (!(flags & SortFlag.MoveObjects)) return;
  const unsorted = memory.readBytes(objects, count * objectSize);
  words.forEach((pointer, index) => {
    memory.writeBytes(objects + index * objectSize, unsorted.subarray(pointer - objects).subarray(0, objectSize));
  });
}

export function heapSortSwis(parts: Parts): Record<string, SwiDefinition<undefined>> {
  const registers = {
    count: "uint",
    array: "hex",
    typeOrRoutine: "hex",
    r12: "hex",
    objects: "address",
    objectSize: "uint",
  } as const;
  return {
    HeapSort: {
      number: 0x4f,
      summary: "Sorts an array of numbers or pointers; the top three bits of R1 are flags",
      in: registers,
      run: ({ r }) => sort(parts, r, r[1] & ~ALL_FLAGS, r[1]),
    },
    HeapSort32: {
      number: 0x7f,
      summary: "OS_HeapSort, with its flags in R7",
      in: { ...registers, flags: [7, "hex"] },
      run: ({ r }) => sort(parts, r, r[1], r[7]),
    },
  };
}

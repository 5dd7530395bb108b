/** Compiles loads and stores. */
import { type Access, beyond, loadFrom, type Place } from "../../compiler/memory-guards.ts";
import { add, type Expression, i32 } from "../../compiler/wasm/expression.ts";
import { Op, Type } from "../../compiler/wasm/opcodes.ts";
import type { Instruction } from "../encoding/form.ts";
import { Indexing, Kind, type Operand, sizeCode } from "../encoding/operand.ts";
import { structureLayout } from "../lane-shapes.ts";
import { integersOf, LONGS } from "./integers.ts";
import { Lanes, lowBits, zeroVector } from "./simd.ts";
import type { State, Translation, Translator } from "./state.ts";

/** By size. All but the last two move 32-bit values. */
const LOADS = [Op.I32Load8U, Op.I32Load16U, Op.I32Load, Op.I64Load, Op.V128Load];
const SIGNED_LOADS = [Op.I32Load8S, Op.I32Load16S, Op.I32Load];
const STORES = [Op.I32Store8, Op.I32Store16, Op.I32Store, Op.I64Store, Op.V128Store];

/** The low `bits` bits of a SIMD register, from memory and to it. */
function loadVector(place: Place, bits: number): Expression {
  const value = loadFrom(LOADS[sizeCode(bits)], place);
  return bits === 128 ? value : new Lanes(Math.max(bits, 32)).replace(zeroVector(), 0, value);
}

function storeVector({ block }: State, place: Place, bits: number, vector: Expression, lane = 0): void {
  block.store(STORES[sizeCode(bits)], place, bits === 128 ? vector : new Lanes(bits).extract(vector, lane));
}

function addressOf(state: State, { kind, number, value, indexing, offsetRegister }: Operand): Expression {
  if (kind === Kind.Target) return i32(state.block.address + Number(value));
  if (indexing === Indexing.After) return state.pointer(number);
  if (!offsetRegister) return add(state.pointer(number), Number(value));
  return state.address(LONGS.apply(Op.I32Add, state.read(number, 64), state.operand(offsetRegister, LONGS)));
}

/** Checks the access, lets `move` make it, and updates the base. */
function transfer({ operands }: Instruction, access: Access, move: (state: State, place: Place) => void): Translation {
  const memory = operands[operands.length - 1];
  const { number: base, offsetRegister: step } = memory;
  return (state) => {
    move(state, state.block.locate(addressOf(state, memory), access));
    if (memory.indexing === Indexing.Offset) return;
    if (step) state.write(base, 64, LONGS.apply(Op.I32Add, state.read(base, 64), state.read(step.number, 64)));
    else state.advance(base, base, memory.value);
  };
}

function load({ signed = false, aligned = false }): Translator {
  return (instruction, { user }) => {
    const { form, operands } = instruction;
    const registers = operands.slice(0, -1);
    const { number: base, indexing } = operands[registers.length];
    const [size, bits] = [form.detail, 8 * form.detail];
    const loadsBase = registers.some(({ kind, number }) => kind === Kind.General && number === base);
    if ((loadsBase && indexing !== Indexing.Offset) || (!user && form.mnemonic.startsWith("ldtr"))) return undefined;
    const move = (state: State, place: Place): void => {
      const { block } = state;
      const places = registers.map((_, index) => beyond(place, index * size));
      if (registers[0].kind !== Kind.General) {
        for (const [index, { number }] of registers.entries())
          block.assign(state.vector(number), loadVector(places[index], bits));
        return;
      }
      const { type } = integersOf(bits);
      // The place may depend on the first register of a pair.
      const values = places
        .map((at) => loadFrom((signed ? SIGNED_LOADS : LOADS)[sizeCode(bits)], at))
        .map((value) => (registers.length > 1 ? block.hold(value, type) : value));
      for (const [index, register] of registers.entries()) {
        if (signed) state.write(register.number, register.bits, integersOf(register.bits).widen(values[index], true));
        else state.write(register.number, register.bits, values[index]);
      }
    };
    return transfer(instruction, { size: size * registers.length, alignment: aligned ? size : 1, write: false }, move);
  };
}

function store({ aligned = false }): Translator {
  return (instruction, { user }) => {
    const { form, operands } = instruction;
    const registers = operands.slice(0, -1);
    const size = form.detail;
    if (!user && form.mnemonic.startsWith("sttr")) return undefined;
    const move = (state: State, place: Place): void => {
      for (const [index, { kind, number, bits }] of registers.entries()) {
        const at = beyond(place, index * size);
        if (kind === Kind.General) state.block.store(STORES[sizeCode(8 * size)], at, state.read(number, bits));
        else storeVector(state, at, bits, state.vector(number));
      }
    };
    return transfer(instruction, { size: size * registers.length, alignment: aligned ? size : 1, write: true }, move);
  };
}

export const TRANSFER_TRANSLATORS: Readonly<Record<string, Translator | undefined>> = {
  load: load({}),
  loadSigned: load({ signed: true }),
  loadOrdered: load({ aligned: true }),
  store: store({}),
  storeOrdered: store({ aligned: true }),
};

/** Memory is taken in pieces the size of a register, and their elements are shuffled to or from the registers. */
function wholeRegisters(instruction: Instruction, write: boolean): Translation {
  const { number: first, bits, lanes, count } = instruction.operands[0];
  const elements = new Lanes(bits);
  const [pieceBits, perVector] = [bits * lanes, 128 / bits];
  const members = [...Array(count).keys()];
  const layout = structureLayout(instruction);
  const places = members.map((): number[] => []);
  for (const { member, lane, place } of layout) {
    const [piece, within] = [Math.floor(place / lanes), place % lanes];
    if (write) places[piece][within] = member * perVector + lane;
    else places[member][lane] = piece * perVector + within;
  }
  const arranged = (sources: Expression[], index: number): Expression =>
    instruction.form.detail === 1 ? sources[index] : elements.gather(sources, places[index]);
  return transfer(instruction, { size: (count * pieceBits) / 8, alignment: 1, write }, (state, place) => {
    const { block } = state;
    const registers = members.map((member) => state.vector(first + member));
    const pieceAt = (piece: number): Place => beyond(place, (piece * pieceBits) / 8);
    if (write) {
      for (const piece of members) storeVector(state, pieceAt(piece), pieceBits, arranged(registers, piece));
      return;
    }
    const pieces = members.map((piece) => block.hold(loadVector(pieceAt(piece), pieceBits), Type.V128));
    for (const member of members) block.assign(registers[member], arranged(pieces, member));
  });
}

export const structureTransfer: Translator = (instruction) => {
  const { operation } = instruction.form;
  const { number: first, bits, lanes, index, count } = instruction.operands[0];
  const write = operation === "store";
  if (index === undefined && operation !== "replicate") return wholeRegisters(instruction, write);
  const elements = new Lanes(bits);
  return transfer(instruction, { size: (count * bits) / 8, alignment: 1, write }, (state, place) => {
    for (let member = 0; member < count; member++) {
      const [register, at] = [state.vector(first + member), beyond(place, (member * bits) / 8)];
      const value = loadFrom(LOADS[sizeCode(bits)], at);
      if (write) storeVector(state, at, bits, register, index);
      else if (index === undefined) state.block.assign(register, lowBits(elements.splat(value), bits * lanes));
      else state.block.assign(register, elements.replace(register, index, value));
    }
  });
};

/**
 * WebAssembly's opcodes. A member without a value follows on from the one before it. An opcode with a prefix byte is
 * written as the prefix times 0x10000, plus the number that follows it.
 */
// biome-ignore format: a table, in the specification's order
export const enum Op {
  // Control.
  Unreachable = 0x00, Nop, Block, Loop, If, Else, End = 0x0b, Br, BrIf, BrTable, Return, Call, CallIndirect,
  Drop = 0x1a, Select, LocalGet = 0x20, LocalSet, LocalTee,
  // Memory.
  I32Load = 0x28, I64Load, F32Load, F64Load, I32Load8S, I32Load8U, I32Load16S, I32Load16U, I64Load8S, I64Load8U,
  I64Load16S, I64Load16U, I64Load32S, I64Load32U, I32Store, I64Store, F32Store, F64Store, I32Store8, I32Store16,
  I64Store8, I64Store16, I64Store32,
  // Constants and comparisons.
  I32Const = 0x41, I64Const, F32Const, F64Const, I32Eqz, I32Eq, I32Ne, I32LtS, I32LtU, I32GtS, I32GtU, I32LeS, I32LeU,
  I32GeS, I32GeU, I64Eqz, I64Eq, I64Ne, I64LtS, I64LtU, I64GtS, I64GtU, I64LeS, I64LeU, I64GeS, I64GeU, F32Eq, F32Ne,
  F32Lt, F32Gt, F32Le, F32Ge, F64Eq, F64Ne, F64Lt, F64Gt, F64Le, F64Ge,
  // Arithmetic.
  I32Clz = 0x67, I32Ctz, I32Popcnt, I32Add, I32Sub, I32Mul, I32DivS, I32DivU, I32RemS, I32RemU, I32And, I32Or, I32Xor,
  I32Shl, I32ShrS, I32ShrU, I32Rotl, I32Rotr, I64Clz, I64Ctz, I64Popcnt, I64Add, I64Sub, I64Mul, I64DivS, I64DivU,
  I64RemS, I64RemU, I64And, I64Or, I64Xor, I64Shl, I64ShrS, I64ShrU, I64Rotl, I64Rotr, F32Abs, F32Neg, F32Ceil,
  F32Floor, F32Trunc, F32Nearest, F32Sqrt, F32Add, F32Sub, F32Mul, F32Div, F32Min, F32Max, F32Copysign, F64Abs,
  F64Neg, F64Ceil, F64Floor, F64Trunc, F64Nearest, F64Sqrt, F64Add, F64Sub, F64Mul, F64Div, F64Min, F64Max,
  F64Copysign,
  // Conversions.
  I32WrapI64 = 0xa7, I32TruncF32S, I32TruncF32U, I32TruncF64S, I32TruncF64U, I64ExtendI32S, I64ExtendI32U,
  I64TruncF32S, I64TruncF32U, I64TruncF64S, I64TruncF64U, F32ConvertI32S, F32ConvertI32U, F32ConvertI64S,
  F32ConvertI64U, F32DemoteF64, F64ConvertI32S, F64ConvertI32U, F64ConvertI64S, F64ConvertI64U, F64PromoteF32,
  I32ReinterpretF32, I64ReinterpretF64, F32ReinterpretI32, F64ReinterpretI64, I32Extend8S, I32Extend16S, I64Extend8S,
  I64Extend16S, I64Extend32S,
  // References, and conversions that do not trap.
  RefNull = 0xd0, RefIsNull, I64TruncSatF64S = 0xfc0006,
  // Vectors.
  V128Load = 0xfd0000, V128Store = 0xfd000b,
}

export const enum Type {
  /** Any JavaScript value. */
  Reference = 0x6f,
  V128 = 0x7b,
  F64,
  F32,
  I64,
  I32,
  /** The type of a block that leaves no value. */
  Empty = 0x40,
}

export const isMemoryAccess = (op: Op): boolean =>
  (op >= Op.I32Load && op <= Op.I64Store32) || op === Op.V128Load || op === Op.V128Store;

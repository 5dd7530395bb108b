import { describe, expect, it } from "vitest";
import { decodeUnicode } from "../../../arm/text/encodings.ts";
import { acornCode, toAcorn, toUnicode } from "../../../arm/text/latin1.ts";
import { decodeSource, MOST_SOURCE_BYTES, sourceLanguageOf } from "../../../arm/text/source-text.ts";

const UNICODE = '10 PRINT "café £5 – œuf"\n\n\tREM end';
const ACORN = '10 PRINT "caf\xe9 \xa35 \x97 \x9buf"\n\n\tREM end';
const utf16 = (text) => Buffer.from(text, "utf16le");
const decode = (text, name) => decodeSource(Buffer.from(text), name);

describe("Acorn's Latin-1", () => {
  it("gives every code a character of its own", () => {
    const codes = Array.from({ length: 256 }, (_, code) => code);
    expect(codes.map((code) => acornCode(toUnicode(String.fromCharCode(code))))).toEqual(codes);
  });

  it("converts what it can, and leaves Acorn codes alone", () => {
    expect(toAcorn("e\u0301…€λ😀\x97")).toBe("\xe9\x8c\x80??\x97");
  });
});

describe("reading a source", () => {
  it.each([
    ["UTF-8", Buffer.from(UNICODE)],
    ["UTF-8 with a mark", Buffer.from(`\ufeff${UNICODE}`)],
    ["decomposed accents", Buffer.from(UNICODE.normalize("NFD"))],
    ["UTF-16", utf16(`\ufeff${UNICODE}`)],
    ["big-endian UTF-16", utf16(`\ufeff${UNICODE}`).swap16()],
    ["UTF-16 with no mark", utf16(UNICODE)],
    ["big-endian UTF-16 with no mark", utf16(UNICODE).swap16()],
    ["Windows-1252", Buffer.from(UNICODE.replace("–", "\x96").replace("œ", "\x9c"), "latin1")],
    ["CRLF", Buffer.from(UNICODE.replaceAll("\n", "\r\n"))],
    ["CR", Buffer.from(UNICODE.replaceAll("\n", "\r"))],
    ["LF-CR", Buffer.from(UNICODE.replaceAll("\n", "\n\r"))],
    ["no-break spaces", Buffer.from(UNICODE.replaceAll(" ", "\xa0"))],
    ["Ctrl-Z at the end", Buffer.from(`${UNICODE}\x1a`)],
  ])("takes %s", (_, bytes) => {
    expect(decodeSource(bytes, "My prögram.BAS")).toBe(ACORN);
  });

  it("leaves a file that RISC OS saved as it is", () => {
    expect(decodeSource(Buffer.from(ACORN, "latin1"), "program,fd1")).toBe(ACORN);
  });

  it.each([
    ["a.bas", "PRINT 1:REM λ “so”", "PRINT 1:REM ? \x94so\x95"],
    ["a.bas", "MOV R0,#1 ; λ", "MOV R0,#1 ; ?"],
    ["a.s", " TEQ r0,#'\"' ; λ", " TEQ r0,#'\"' ; ?"],
    ["a.s", "/* λ\n λ */ nop @ λ", "/* ?\n ? */ nop @ ?"],
    ["a.s", " nop @λ\n  # λ", " nop @?\n  # ?"],
    ["a.bas", 'PRINT "a\xa0b"', 'PRINT "a\xa0b"'],
    ["a,feb", "| λ\nEcho “hi”", "| ?\nEcho \x94hi\x95"],
    ["a.bas", 'PRINT "“it’s”"', 'PRINT "\x94it\x91s\x95"'],
  ])("lets %s have %j", (name, text, expected) => {
    expect(decode(text, name)).toBe(expected);
  });

  it.each([
    ["a.bas", "REM\nPRINT “hello”", /^a.bas:2:7: A curly quote/],
    ["a.bas", 'PRINT "hello”', /^a.bas:1:13: A curly quote/],
    ["a.bas", 'PRINT "REM λ"', /^a.bas:1:12: .* no character U\+03BB \(λ\)/],
    ["a.bas", 'PRINT A; "λ"', /^a.bas:1:11: .* no character/],
    ["a.bas", "A = 3 – 1", /^a.bas:1:7: .* not a minus sign/],
    ["a.s", ' DCB ";😀"', /^a.s:1:8: .* U\+1F600 /],
    ["a.s", " MOV r0,#‘A’", /^a.s:1:10: A curly quote/],
    ["a.s", "\n MOV\0", /^a.s:2:5: This is not a text file/],
  ])("refuses in %s %j", (name, text, message) => {
    expect(() => decode(text, name)).toThrow(message);
  });

  it("names the line of a stray byte in UTF-8", () => {
    const bytes = Buffer.concat([Buffer.from('PRINT "éé"\nPRINT "'), Buffer.of(0xe9, 0x22)]);
    expect(() => decodeSource(bytes, "a.bas")).toThrow(/^a.bas:2:8: The bytes here are not valid/);
  });

  it("refuses a huge file", () => {
    expect(() => decodeSource(new Uint8Array(MOST_SOURCE_BYTES + 1), "a.s")).toThrow(/at most 16 MB/);
  });

  it.each([
    ["a.BAS", "basic"],
    ["RAM:$.a/s", "assembly"],
    ["a.asm,fff", "assembly"],
    ["!Run,feb", "obey"],
    ["notes", undefined],
  ])("knows the language of %s", (name, language) => {
    expect(sourceLanguageOf(name)).toBe(language);
  });

  it("gives an editor the text that it would refuse", () => {
    expect(decodeUnicode(utf16("\ufeffPRINT “λ”\r\n"))).toBe("PRINT “λ”\n");
  });
});

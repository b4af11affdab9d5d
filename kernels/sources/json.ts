// Checks JSON Lines and finds the values at some paths. A string's span is its unescaped text, a null's is empty, and any
// other value's is its JSON. The text must end with a line feed, which stops every loop.
import { byteAt, COMMA, findEither, LINE_FEED, QUOTE } from '../core/bytes';
import { allocateZeroed, setSpan, setU32, u32At } from '../core/memory';
import { foundKey, KeyNode, readKey } from './json-keys';
import { buildTree, isTreeFull, roomAfterTree, Tree } from './json-tree';
import {
  CLOSE_BRACE,
  FAILED,
  failTooDeep,
  isLoose,
  isNull,
  isTooDeep,
  MAX_DEPTH,
  OPEN_BRACE,
  opensContainer,
  readString,
  skipBlanks,
  skipComma,
  skipValue,
  startLine,
  textEnd,
  textStart,
} from './json-values';
import { skipPadding } from './padding';

// Why a scan stopped. `src/sources/formats/json/scanner.ts` has the same list.
const STOPPED = 0;
const NOT_JSON = 1;
const NOT_A_POST = 2;
const TOO_DEEP = 3;
const HAS_TREE = 4;
const HAS_NO_TREE = 5;

@unmanaged
class JsonScanner {
  // The host reads and writes these four words.
  position: usize;
  posts: u32;
  line: u32;
  /** Where the next unescaped string goes. There is as much room as there is text. */
  out: usize;

  root: usize;
  capacity: u32;
  columns: usize;
  columnCount: u32;
  /** For each post, the line that it is on. */
  lines: usize;
  /** If this is not 0, the scan builds a tree of each line, and stops so that the host can walk it. */
  tree: usize;
  isPost: bool;
}

export function createJsonScanner(
  root: usize,
  capacity: u32,
  columns: usize,
  columnCount: u32,
  lines: usize,
  tree: usize,
): usize {
  const scanner = changetype<JsonScanner>(allocateZeroed(offsetof<JsonScanner>()));
  scanner.root = root;
  scanner.capacity = capacity;
  scanner.columns = columns;
  scanner.columnCount = columnCount;
  scanner.lines = lines;
  scanner.tree = tree;
  return changetype<usize>(scanner);
}

function scanObject(scanner: JsonScanner, start: usize, table: usize, depth: u32): usize {
  if (depth > MAX_DEPTH) return failTooDeep();
  let pointer = skipBlanks(start + 1);
  while (byteAt(pointer) !== CLOSE_BRACE) {
    // These are inlined, because a function call costs as much as scanning a short value.
    const room = scanner.out;
    pointer = inline.always(readKey(pointer, table, room));
    if (pointer === FAILED) return FAILED;
    if (foundKey === 0) pointer = inline.always(skipValue(pointer, depth));
    else pointer = inline.always(scanValue(scanner, pointer, changetype<KeyNode>(foundKey), depth));
    if (pointer !== FAILED) pointer = inline.always(skipComma(pointer, CLOSE_BRACE));
    if (pointer === FAILED) return FAILED;
  }
  return pointer + 1;
}

/** Reads a value that a wanted path leads to or through, and returns its end. */
function scanValue(scanner: JsonScanner, start: usize, node: KeyNode, depth: u32): usize {
  const column = node.target;
  if (node.isMark !== 0) scanner.isPost = true;
  const first = byteAt(start);
  let end: usize;
  if (first === QUOTE && column !== 0) {
    const room = scanner.out;
    end = inline.always(readString(start, room, false));
    setSpan(column, scanner.posts, textStart, textEnd);
    if (textStart === room) scanner.out = textEnd;
    return end;
  }
  if (first === OPEN_BRACE && node.children !== 0) end = scanObject(scanner, start, node.children, depth + 1);
  else end = skipValue(start, depth);
  if (column !== 0 && !isNull(start)) setSpan(column, scanner.posts, start, end);
  return end;
}

/** The only column is that of the whole line. */
function scanTree(scanner: JsonScanner, start: usize): usize {
  const end = buildTree(changetype<Tree>(scanner.tree), start, scanner.out);
  setSpan(u32At(scanner.columns, 0), scanner.posts, start, end);
  scanner.out = roomAfterTree();
  scanner.isPost = true;
  return end;
}

function scanLine(scanner: JsonScanner, end: usize): i32 {
  const start = skipBlanks(skipPadding(scanner.position, end));
  setU32(scanner.lines, scanner.posts, scanner.line++);
  scanner.position = start + 1;
  if (byteAt(start) === LINE_FEED) return STOPPED;

  for (let index: u32 = 0; index < scanner.columnCount; index++) {
    setSpan(u32At(scanner.columns, index), scanner.posts, start, start);
  }
  scanner.isPost = false;
  startLine();
  const hasTree = scanner.tree !== 0 && opensContainer(byteAt(start));
  const root = changetype<KeyNode>(scanner.root);
  let pointer = hasTree ? scanTree(scanner, start) : scanValue(scanner, start, root, 0);
  if (pointer !== FAILED) pointer = skipBlanks(pointer);
  if (pointer !== FAILED && byteAt(pointer) === COMMA) pointer = skipBlanks(pointer + 1);
  if (pointer === FAILED || byteAt(pointer) !== LINE_FEED) {
    scanner.position = findEither(start, end, LINE_FEED, LINE_FEED) + 1;
    return isTooDeep ? TOO_DEEP : NOT_JSON;
  }
  scanner.position = pointer + 1;
  if (!scanner.isPost) return NOT_A_POST;
  scanner.posts++;
  if (scanner.tree === 0) return STOPPED;
  return hasTree && !isLoose && !isTreeFull ? HAS_TREE : HAS_NO_TREE;
}

/** Reads the lines that start before `limit` until the columns are full. Empty lines are skipped. */
export function scanJson(scannerPointer: usize, limit: usize, end: usize): i32 {
  const scanner = changetype<JsonScanner>(scannerPointer);
  while (scanner.position < limit && scanner.posts < scanner.capacity) {
    const status = scanLine(scanner, end);
    if (status !== STOPPED) return status;
  }
  return STOPPED;
}

export function holdsByte(start: usize, end: usize, byte: u32): bool {
  return findEither(start, end, byte, byte) < end;
}

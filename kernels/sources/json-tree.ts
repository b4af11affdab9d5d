/*
 * Reads a line into a tree that has only some keys, at any depth. `src/sources/layouts/json-tree.ts` walks it. A node is:
 *
 *   | kind | start | end | next item of its list |
 *
 * A list's node is followed by its first item, and an object's by a word for each key. These links are indexes of words
 * in the memory, and 0 stands for none. A string's span is its unescaped text, and any other value's is its JSON.
 */
import { byteAt, QUOTE } from '../core/bytes';
import { foundKey, KeyNode, readKey } from './json-keys';
import {
  CLOSE_BRACE,
  CLOSE_BRACKET,
  FAILED,
  failTooDeep,
  isNull,
  MAX_DEPTH,
  OPEN_BRACE,
  OPEN_BRACKET,
  readString,
  skipBlanks,
  skipComma,
  skipScalar,
  skipValue,
  textEnd,
  textStart,
} from './json-values';

// The kinds of node. The host has the same list.
const NULL = 0;
const STRING = 1;
const SCALAR = 2;
const LIST = 3;
const OBJECT = 4;

const NEXT: usize = 12;
const NODE_BYTES: usize = 16;

@unmanaged
export class Tree {
  /** The hash table of the keys. */
  keys: usize;
  /** The size of an object's words, as a multiple of 64. */
  objectBytes: usize;
  /** The room for nodes. The root is the first. */
  nodes: usize;
  nodesEnd: usize;
  /** The number of the key that stands for all the keys that are not listed, or -1. */
  others: i32;
}

let keys: usize = 0;
let others: i32 = -1;
let objectBytes: usize = 0;
let nextNode: usize = 0;
let lastNode: usize = 0;
let room: usize = 0;

/** Whether the nodes did not fit, so that the tree lacks some. */
export let isTreeFull = false;

function buildObject(start: usize, slots: usize, depth: u32): usize {
  const zeros = i8x16.splat(0);
  for (let slot = slots; slot < slots + objectBytes; slot += 64) {
    v128.store(slot, zeros);
    v128.store(slot, zeros, 16);
    v128.store(slot, zeros, 32);
    v128.store(slot, zeros, 48);
  }
  let pointer = skipBlanks(start + 1);
  while (byteAt(pointer) !== CLOSE_BRACE) {
    pointer = inline.always(readKey(pointer, keys, room));
    if (pointer === FAILED) return FAILED;
    if (foundKey === 0) {
      if (others >= 0) store<u32>(slots + ((<usize>others) << 2), 1);
      pointer = inline.always(skipValue(pointer, depth));
    } else {
      store<usize>(slots + (changetype<KeyNode>(foundKey).target << 2), nextNode >> 2);
      pointer = inline.always(buildValue(pointer, depth));
    }
    if (pointer !== FAILED) pointer = inline.always(skipComma(pointer, CLOSE_BRACE));
    if (pointer === FAILED) return FAILED;
  }
  return pointer + 1;
}

function buildList(start: usize, first: usize, depth: u32): usize {
  let link = first;
  let pointer = skipBlanks(start + 1);
  while (byteAt(pointer) !== CLOSE_BRACKET) {
    store<usize>(link, nextNode >> 2);
    link = nextNode + NEXT;
    pointer = buildValue(pointer, depth);
    if (pointer !== FAILED) pointer = skipComma(pointer, CLOSE_BRACKET);
    if (pointer === FAILED) return FAILED;
  }
  store<usize>(link, 0);
  return pointer + 1;
}

function setNode(node: usize, kind: u32, start: usize, end: usize): void {
  store<u32>(node, kind);
  store<usize>(node, start, 4);
  store<usize>(node, end, 8);
}

function buildValue(start: usize, depth: u32): usize {
  const node = nextNode;
  if (node > lastNode) {
    isTreeFull = true;
    return skipValue(start, depth);
  }
  nextNode += NODE_BYTES;
  const first = byteAt(start);
  let end: usize;
  if (first === QUOTE) {
    end = inline.always(readString(start, room, false));
    setNode(node, STRING, textStart, textEnd);
    if (textStart === room) room = textEnd;
  } else if (first === OPEN_BRACE || first === OPEN_BRACKET) {
    if (depth >= MAX_DEPTH) return failTooDeep();
    const links = nextNode;
    nextNode += first === OPEN_BRACE ? objectBytes : NODE_BYTES;
    end = first === OPEN_BRACE ? buildObject(start, links, depth + 1) : buildList(start, links, depth + 1);
    setNode(node, first === OPEN_BRACE ? OBJECT : LIST, start, end);
  } else {
    end = inline.always(skipScalar(start));
    setNode(node, isNull(start) ? NULL : SCALAR, start, end);
  }
  return end;
}

/** Where the next unescaped string goes. */
export function roomAfterTree(): usize {
  return room;
}

/** Reads the value of a line, and returns its end. Unescaped strings are written to `out`. */
export function buildTree(tree: Tree, start: usize, out: usize): usize {
  keys = tree.keys;
  others = tree.others;
  objectBytes = tree.objectBytes;
  nextNode = tree.nodes;
  lastNode = tree.nodesEnd - 2 * NODE_BYTES - objectBytes;
  room = out;
  isTreeFull = false;
  return buildValue(start, 0);
}

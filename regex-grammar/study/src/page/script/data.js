"use strict";
// What the library sends. The script's files are joined in the order that `page.rs` gives, and each
// uses only those before it.

/**
 * @typedef {object} Answer
 * @property {Problem[]} problems
 * @property {string | null} form What the grammar was read as.
 * @property {Record<string, string>} views HTML, in which the library has escaped all text.
 * @property {Data | null} data `null` if the grammar cannot be read.
 *
 * @typedef {object} Problem Places are in UTF-16 units.
 * @property {"error" | "warning"} severity
 * @property {string} message
 * @property {string[]} notes
 * @property {[number, number]} place
 * @property {[number, number][]} related
 *
 * @typedef {object} Data Each view brings the parts that it needs.
 * @property {boolean} textbook
 * @property {string[]} names Each symbol as the tables have it. The tokens come first.
 * @property {string} end The name of the end of the input.
 * @property {string} empty That of the empty word.
 * @property {Record<string, Grid>} grids
 * @property {Cell[]} cells
 * @property {number[][]} columnSets
 * @property {[string, string][]} reasons A context and a sentence. NUL stands for a column's name.
 * @property {Record<string, Graph>} graphs
 * @property {Rule[]} rules
 * @property {Parsing} parsing
 *
 * @typedef {object} Grid
 * @property {string[]} header The first names the rows.
 * @property {[string, number][]} parts Each with its number of columns.
 * @property {[string, number[]][]} rows A name, and places in `cells`.
 * @property {"sets" | "moves" | "rules" | null} asks What an exercise on it is about.
 *
 * @typedef {[number, [string, number | null, string, number[]]]} Cell Its columns, text, reason, class and rules.
 * @typedef {{ name: string, details: string[], edges: [number, string[]][] }} GraphNode
 * @typedef {{ nodes: GraphNode[], picture: string | null }} Graph
 * @typedef {{ text: string, equation: number, symbols: number[] }} Rule
 *
 * @typedef {object} Parsing
 * @property {string[]} tokens Each token as the grammar has it.
 * @property {number[]} entries
 * @property {{ title: string, columns: number[], symbols: (number | null)[] }} lr
 * @property {{ columns: number[], rows: number[] }} ll
 * @property {{ states: MachineState[], symbols: string[], starts: number[] }} machine
 * @property {object | null} lexer For `scan.js`.
 * @property {string | null} lexerError
 * @property {string | null} sample
 * @property {number} idleSteps
 *
 * @typedef {object} MachineState
 * @property {{ tops: number[], on: [number, number | null][], otherwise: number | null }[]} rows Column sets here hold tokens.
 * @property {{ steps: { read?: true, push?: number, pops?: number, rule?: number }[], next: number }[]} terms
 * @property {(number | null)[] | null} columns
 * @property {string} equation HTML.
 * @property {boolean} accepts
 *
 * @typedef {{ label: string, kind: "token" | "text" | "name" | "empty", children: Tree[], born?: number }} Tree
 */

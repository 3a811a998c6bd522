/**
 * What the runtime needs of a generated parser, whose variables only the initializer can see.
 * @typedef {object} Parser
 * @property {string[]} starts the values that options.start may have, the default first
 * @property {string[]} [layout] what errors list last, besides literals and classes of blanks
 * @property {(input: any, options: any) => unknown} peg$parse
 * @property {(expectation: any) => void} peg$fail
 * @property {(message: string, location: any) => any} peg$buildSimpleError
 * @property {object} [peg$FAILED]
 * @property {() => boolean} [silent] whether failures go unnoted here
 * @property {() => number} [savedPos] where the running action's expression starts
 * @property {() => number} currPos
 * @property {(pos: number) => void} moveTo
 */

/**
 * Sets up one parse. Returns the functions that the rules call, and in `overrides`
 * new values for some of the parser's variables.
 * @param {string | Uint8Array} source
 * @param {Record<string, any>} options
 * @param {Parser} parser
 */
function attach(source, options, parser) {
  // {{.Body}}
}

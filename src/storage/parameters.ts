import type { Dialect } from './sql.js'
import { tokensOf } from './tokens.js'

type Convert = (value: unknown) => unknown

/** SQL in one engine's own form. */
export interface Compiled {
  text: string
  /** The parameter that fills each placeholder. */
  names: string[]
  /** For the placeholders that do not take their parameter as it is. */
  converts: (Convert | undefined)[]
  hasLists: boolean
  /** Gives the placeholders' values. It is made on first use. */
  read?: (params: object) => unknown[]
}

const PARAMETER = /^:[a-z_]/i
const BLANK = /^(?:\s|--|\/\*)/
const DOLLAR_QUOTED = /^(\$\w*\$)(.*)\1$/s

// `in (:name)` is plain SQL for one value, and also takes a list. Only the value tells which.
const asList: Convert = (value) => (Array.isArray(value) ? (value as unknown) : [value])
const ifSingle: Convert = (value) => (Array.isArray(value) ? null : value)
const ifList: Convert = (value) => (Array.isArray(value) ? (value as unknown) : [null])

interface List {
  name: string
  negated: boolean
  bracketed: boolean
  /** The index of its last token. */
  end: number
}

/** Reads `in :name` or `in (:name)`, with or without `not`, if it begins at this token. */
function listAt(tokens: string[], start: number): List | undefined {
  let end = start
  const next = (): string => {
    do end++
    while (BLANK.test(tokens[end] ?? ''))
    return tokens[end] ?? ''
  }
  const first = tokens[start] ?? ''
  const negated = first.toLowerCase() === 'not'
  if ((negated ? next() : first).toLowerCase() !== 'in') return undefined
  const after = next()
  const bracketed = after === '('
  const parameter = bracketed ? next() : after
  if (!PARAMETER.test(parameter) || (bracketed && next() !== ')')) return undefined
  return { name: parameter.slice(1), negated, bracketed, end }
}

/** Turns `:name` into the engine's placeholders. Literals, quoted names and comments are not read. */
export function compile(source: string, dialect: Dialect): Compiled {
  const compiled: Compiled = { text: '', names: [], converts: [], hasLists: false }
  const { names, converts } = compiled

  function placeholder(name: string, convert?: Convert): string {
    const known = names.findIndex((other, at) => other === name && converts[at] === convert)
    if (dialect === 'postgres' && known !== -1) return `$${known + 1}`
    names.push(name)
    converts.push(convert)
    return dialect === 'postgres' ? `$${names.length}` : '?'
  }

  function membership({ name, negated, bracketed }: List): string {
    compiled.hasLists = true
    if (dialect === 'postgres') {
      return `${negated ? '<> all' : '= any'}(${placeholder(name, bracketed ? asList : undefined)})`
    }
    const item = bracketed ? `coalesce(${placeholder(name, ifSingle)}, value)` : 'value'
    const items = placeholder(name, bracketed ? ifList : undefined)
    return `${negated ? 'not ' : ''}in (select ${item} from json_each(${items}))`
  }

  function plain(token: string): string {
    if (PARAMETER.test(token)) return placeholder(token.slice(1))
    // A statement may be wrapped in another, whose end a comment would swallow.
    if (token.startsWith('--')) return ''
    const quoted = dialect === 'sqlite' ? DOLLAR_QUOTED.exec(token)?.[2] : undefined
    return quoted === undefined ? token : `'${quoted.replaceAll("'", "''")}'`
  }

  const tokens = tokensOf(source, dialect)
  // The word before each open bracket: the `in` of `position(a in b)` asks for no list.
  const calls: string[] = []
  let word = ''
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index] ?? ''
    const list = calls.at(-1) === 'position' ? undefined : listAt(tokens, index)
    compiled.text += list ? membership(list) : plain(token)
    index = list?.end ?? index
    if (token === '(') calls.push(word)
    if (token === ')') calls.pop()
    if (!BLANK.test(token)) word = token.toLowerCase()
  }
  return compiled
}

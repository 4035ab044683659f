import { Ajv, type SchemaObject, type ValidateFunction } from 'ajv'
import type { FastifySchemaCompiler } from 'fastify'
import { invalid, type AppError, type FieldErrors } from '../../base/errors.js'
import { LIMITS } from '../../base/limits.js'
import type { Deferred } from '../deferred.js'
import { inline } from '../schema.js'
import { withFormats } from './formats.js'
import { coercionTo, type Shape } from './query.js'
import { describe, type Fault, type Part } from './sentences.js'
import { withoutOtherBranches } from './unions.js'
import { findUnstorable, isAllStorable } from './unstorable.js'

export type Validator = (input: unknown) => true | { error: AppError }

type Members = Record<string, SchemaObject>

const OPTIONS = { strict: false, meta: false, validateSchema: false, useDefaults: true }

// Wider than any list of the API, so that what is cut off was a fault already.
const EXPLAINED_WIDTH = 1000

/** Bounds the work of listing the faults of a body with a million of them. */
function clip(value: unknown): unknown {
  if (Array.isArray(value)) return value.slice(0, EXPLAINED_WIDTH).map(clip)
  if (typeof value !== 'object' || value === null) return value
  const names = Object.keys(value).slice(0, EXPLAINED_WIDTH)
  return Object.fromEntries(names.map((name) => [name, clip(Reflect.get(value, name))]))
}

/** Keeps each field's first fault, for as many fields as a problem lists. */
export function toFieldErrors(faults: Iterable<Fault>): FieldErrors {
  const fields = new Map<string, string[]>()
  for (const [field, sentence] of faults) {
    if (!fields.has(field)) fields.set(field, [sentence])
    if (fields.size === LIMITS.fieldErrors) break
  }
  return Object.fromEntries(fields)
}

function withoutReadOnly(schema: SchemaObject): SchemaObject {
  if (schema.properties === undefined) return schema
  const members = Object.entries(schema.properties as Members)
  return { ...schema, properties: Object.fromEntries(members.filter(([, m]) => !m.readOnly)) }
}

/**
 * Gives what is to be checked. Text from a URL or a header is coerced in place; bodies never are.
 * Ajv fills in the defaults, except for headers, of which it sees a copy under the schema's names.
 */
function preparer(part: Part, schema: SchemaObject): (input: unknown) => unknown {
  if (part === 'body') return (input) => input
  const members = Object.entries((schema.properties ?? {}) as Members).map(([name, member]) => ({
    name,
    key: part === 'headers' ? name.toLowerCase() : name,
    coerce: coercionTo(member as Shape),
    fallback: member.default as unknown,
  }))
  const typed = members.filter(({ coerce }) => coerce)
  const coerced = (input: unknown): Record<string, unknown> => {
    const values = input as Record<string, unknown>
    for (const { key, coerce } of typed) {
      if (values[key] !== undefined) values[key] = coerce?.(values[key])
    }
    return values
  }
  if (part !== 'headers') return coerced
  return (input) => {
    const headers = coerced(input)
    const declared: Record<string, unknown> = {}
    for (const { name, key, fallback } of members) {
      if (fallback !== undefined && !(key in headers)) headers[key] = structuredClone(fallback)
      declared[name] = headers[key]
    }
    return declared
  }
}

/**
 * Builds Fastify's validators. Each has a slower twin, which runs only to list the faults of what
 * the first has refused.
 */
export function buildValidator(
  deferred: Deferred,
  shared: Record<string, unknown>,
): FastifySchemaCompiler<unknown> {
  const quick = withFormats(new Ajv(OPTIONS))
  const thorough = withFormats(new Ajv({ ...OPTIONS, allErrors: true, verbose: true }))

  return (route): Validator => {
    const { schema: declared, method, httpPart } = route
    const part = httpPart as Part
    const whole = inline(declared, shared) as SchemaObject
    const schema = method === 'POST' ? withoutReadOnly(whole) : whole
    const prepare = preparer(part, schema)
    const compiled = deferred.add(route, () => quick.compile(schema))
    let explains: ValidateFunction | undefined

    return (input) => {
      const value = prepare(input)
      const accepts = compiled()
      // A path that cannot be stored names nothing, which is for its route to say.
      const storable = part === 'params' || isAllStorable(value)
      if (accepts(value) && storable) return true

      explains ??= thorough.compile(schema)
      const errors = (explains(clip(value)) ? accepts.errors : explains.errors) ?? []
      const telling = withoutOtherBranches(errors.slice(0, EXPLAINED_WIDTH))
      // One at a time, as few are listed, and a suggestion takes long to find.
      function* faults(): Generator<Fault> {
        if (!storable) yield* findUnstorable(value, part)
        for (const error of telling) yield describe(error, part)
      }
      return { error: invalid(toFieldErrors(faults())) }
    }
  }
}

import build, { type Schema } from 'fast-json-stringify'
import type { FastifySerializerCompiler } from 'fastify'
import type { Deferred } from './deferred.js'
import { inline } from './schema.js'

/** `anyOf: [X, null]` would have each value validated to choose a branch; a list of types does not. */
function simplify(_key: string, value: unknown): unknown {
  const choices = (value as { anyOf?: { type?: unknown }[] } | null)?.anyOf
  const [first, second] = choices ?? []
  if (choices?.length !== 2 || second?.type !== 'null' || typeof first?.type !== 'string') {
    return value
  }
  if (['allOf', 'anyOf', 'oneOf', 'if'].some((keyword) => keyword in first)) return value
  return { ...first, type: [first.type, 'null'] }
}

/** Builds Fastify's serialisers: one for each distinct schema. */
export function buildSerializer(
  deferred: Deferred,
  shared: Record<string, unknown> = {},
): FastifySerializerCompiler<unknown> {
  const built = new Map<string, (value: unknown) => string>()
  return (route) => {
    const compiled = deferred.add(route, () => {
      const source = JSON.stringify(inline(route.schema, shared), simplify)
      const stringify = built.get(source) ?? build(JSON.parse(source) as Schema)
      built.set(source, stringify)
      return stringify
    })
    return (value: unknown) => compiled()(value)
  }
}

import { GUEST } from '../../base/caller.js'
import type { ReadingService, Summary } from '../reading/index.js'

/** The summaries of one search's results, which may be read before the results are certain. */
export class Summaries {
  readonly #reading: ReadingService
  #early: { ids: string[]; found: Promise<Summary[]> } | undefined

  constructor(reading: ReadingService) {
    this.#reading = reading
  }

  expect(ids: string[]): void {
    const found = this.#reading.findMany(GUEST, ids)
    // Nothing waits for it if there prove to be no results.
    found.catch(() => undefined)
    this.#early = { ids, found }
  }

  /** They are the last word on what is public, so they are not kept while a search reads on. */
  forget(): void {
    this.#early = undefined
  }

  /** Of those that are public, in their order. */
  async of(ids: string[]): Promise<Summary[]> {
    const early = this.#early
    if (early === undefined) return this.#reading.findMany(GUEST, ids)
    const others = ids.filter((id) => !early.ids.includes(id))
    const later = others.length > 0 ? this.#reading.findMany(GUEST, others) : []
    const [expected, rest] = await Promise.all([early.found, later])
    const byId = new Map(expected.concat(rest).map((summary) => [summary.id, summary]))
    return ids.map((id) => byId.get(id)).filter((summary) => summary !== undefined)
  }
}

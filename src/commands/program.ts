import { Command, Option } from 'commander'
import { codeOf, messageOf } from '../base/errors.js'
import { VERSION } from '../base/version.js'
import { IN_THE_DOCUMENT, SOURCES, type SettingName } from '../config/schema.js'
import { boundYoungHeap } from './runtime.js'
import type { Flags } from './settings.js'

const STORES: SettingName[] = ['database', 'media']

function addSettings(command: Command, names: SettingName[]): Command {
  for (const name of names) {
    const { flag, variable, description } = SOURCES[name]
    if (flag === undefined) continue
    const fallback = String(SOURCES[name].default ?? '').replace(/^false$/, '')
    const notes = [variable, fallback && `default: ${fallback}`].filter(Boolean).join('; ')
    const option = new Option(flag, notes ? `${description} (${notes})` : description)
    // Commander would give `--no-admin` a value when it is absent, and that would beat its variable.
    option.negate = false
    command.addOption(option)
  }
  return command
}

/** Each command's code is loaded when it runs, so that `--help` is instant. */
function createProgram(): Command {
  const program = new Command('postern')
    .description('A self-hosted HTTP service for users, posts and comments.')
    .version(VERSION)
    .configureOutput({
      outputError: (text, write) =>
        write(
          `${text
            .replace(/^error:/, 'postern:')
            .trim()
            .replace('\n', ' ')}\n`,
        ),
    })
  const command = (usage: string, description: string, settings: SettingName[]): Command =>
    addSettings(program.command(usage).description(description), settings)

  command('serve', 'migrate the database and listen', Object.keys(SOURCES) as SettingName[])
    .addHelpText('after', `\nADMIN_TOKEN or ADMIN_TOKEN_FILE: ${SOURCES.adminToken.description}.`)
    .action(async (flags: Flags) => {
      // First, as Node's own modules load slowly once a flag of V8's is set, and this needs most.
      await import('fastify')
      boundYoungHeap()
      await (await import('./serve.js')).serve(flags)
    })

  command('import <file>', 'read an export of WordPress, Ghost or Postern', STORES)
    .option('--dry-run', 'tell what would happen, and write nothing')
    .option('--json', 'print the summary as JSON')
    .option('--restore-deleted', 'also bring back what the file holds and was deleted here')
    .option('--site-url <url>', "the address that Ghost's __GHOST_URL__ stands for")
    .option(
      '--media-from <folder or url>',
      "take the old site's uploads from this folder or address",
    )
    .option('--encoding <name>', "the file's encoding, if it declares none or the wrong one")
    .action(async (file: string, flags: Flags) =>
      (await import('./import.js')).runImport(file, flags),
    )

  command('export <file>', 'write everything as JSON Lines; - is standard output', STORES)
    .option('--force', 'replace the file if it exists')
    .option('--leave-out <modules>', 'modules whose tables are not wanted, comma-separated')
    .action(async (file: string, flags: Flags) =>
      (await import('./export.js')).runExport(file, flags),
    )

  command('backup <file>', 'copy a live SQLite database, consistently', ['database'])
    .option('--force', 'replace the file if it exists')
    .action(async (file: string, flags: Flags) => (await import('./backup.js')).backup(file, flags))

  command('openapi', 'print the OpenAPI document', IN_THE_DOCUMENT).action(async (flags: Flags) =>
    (await import('./openapi.js')).printOpenApi(flags),
  )

  return program
}

export async function runProgram(argv: string[]): Promise<void> {
  // A reader that has gone, such as `head`, is no reason to stop or to print a stack.
  process.stdout.on('error', (error) => {
    if (codeOf(error) !== 'EPIPE') process.exitCode = 1
  })
  try {
    await createProgram().parseAsync(argv)
  } catch (error) {
    process.stderr.write(`postern: ${messageOf(error).replace(/\s*\n\s*/g, ' ')}\n`)
    process.exitCode = 1
  }
}

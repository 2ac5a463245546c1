import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../input/input-error.js';
import { describeFileError } from '../input/read-file.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import { SERVICES, serviceOfFile } from '../services/registry.js';
import type { RegisteredService } from '../services/registry.js';
import { XmlError } from '../xml/element.js';
import { parseXml } from '../xml/parse.js';
import { rootNameIn, withoutComments } from '../xml/root-name.js';
import { bodyText } from './body-text.js';
import type { BodyText } from './body-text.js';
import { factsOf } from './facts.js';
import type { Forwarded } from './forward.js';
import { RECORDING_ENDING, readRecording, requestOf, serviceAt } from './recording.js';
import type { Recording } from './recording.js';
import { SCENARIO_MARK, replayScenario } from './replay-scenario.js';
import type { Replayable } from './replay-scenario.js';
import { Secrets } from './secrets.js';

export const SCENARIO_FILE = 'scenario.yaml';

/** The service that an envelope is for, where its path is not the mock's. */
function serviceOfEnvelope(text = ''): RegisteredService | undefined {
  const start = text.slice(0, 65_536);
  const markup = withoutComments(start);
  const root = rootNameIn(markup);
  return root === 'Envelope' ? serviceOfFile({ start, markup, root }) : undefined;
}

function endingOf(text: string, contentType = ''): string {
  if (/^\s*[[{]/.test(text)) return 'json';
  try {
    return !contentType.includes('html') && parseXml(text.trimStart()) ? 'xml' : 'txt';
  } catch (error) {
    if (error instanceof XmlError) return 'txt';
    throw error;
  }
}

/** The folder of `--out`. A second run adds to what the first one saved. */
export class RecordingFolder {
  readonly #saved: Replayable[] = [];
  #count = 0;

  constructor(
    private readonly folder: string,
    private readonly sandbox: Sandbox,
  ) {
    const scenario = join(folder, SCENARIO_FILE);
    try {
      mkdirSync(folder, { recursive: true });
      if (existsSync(scenario) && !readFileSync(scenario, 'utf8').includes(SCENARIO_MARK))
        throw new InputError({
          file: scenario,
          message: 'is not from a recording, and would be replaced. Choose another --out',
        });
      const files = readdirSync(folder).sort((a, b) => parseInt(a) - parseInt(b) || 0);
      for (const file of files.filter((it) => it.endsWith(RECORDING_ENDING))) {
        this.#saved.push({
          name: file.slice(0, -RECORDING_ENDING.length),
          recording: readRecording(join(folder, file)),
        });
        this.#count = Math.max(this.#count, parseInt(file) || 0);
      }
      this.#writeScenario();
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new InputError({
        file: folder,
        message: `cannot be used as a folder: ${describeFileError(error)}`,
      });
    }
  }

  /** Whole or not at all, and for this user alone, since it holds a company's data. */
  #write(name: string, text: string): void {
    const file = join(this.folder, name);
    writeFileSync(`${file}.part`, text, { mode: 0o600 });
    renameSync(`${file}.part`, file);
  }

  #writeScenario(): number {
    const { text, leftOut } = replayScenario(this.#saved);
    this.#write(SCENARIO_FILE, text);
    return leftOut;
  }

  /** Saves an exchange without its secrets, and returns a line for the log. */
  async save({ time, request, response }: Forwarded): Promise<string> {
    const secrets = new Secrets();
    const { method } = request;
    const { status } = response;
    const url = secrets.url(
      request.url,
      SERVICES.flatMap(({ queryParameters = [] }) => queryParameters),
    );
    const recording: Recording = {
      format: 1,
      time: new Date(time).toISOString(),
      request: { method, url, headers: secrets.headers(request.headers) },
      response: { status, headers: secrets.headers(response.headers) },
    };
    const masked = (body: BodyText, isError: boolean): BodyText =>
      body.text === undefined ? body : { ...body, text: secrets.body(body.text, isError) };
    const bodies = {
      request: masked(bodyText(request.body, request.headers, true), false),
      response: masked(bodyText(response.body, response.headers, false), status >= 300),
    };
    if (bodies.request.text && bodies.request.isMalformed) recording.request.malformed = true;
    const service = serviceAt(url)?.service ?? serviceOfEnvelope(bodies.request.text);
    const { dataFlow, ...replay } = service
      ? await factsOf(
          service,
          requestOf(recording, bodies.request.text),
          { status, ...bodies.response },
          this.sandbox,
        )
      : { dataFlow: undefined, notReplayed: 'The mock has no such service.' };
    Object.assign(recording, { service: service?.name }, replay);

    const name = [String(++this.#count).padStart(4, '0'), service?.name, dataFlow].filter(Boolean).join('-');
    for (const key of ['request', 'response'] as const) {
      const [body, side] = [bodies[key], recording[key]];
      if (body.text === undefined) side.notSaved = body.notSaved;
      if (!body.text) continue;
      side.file = `${name}.${key}.${key === 'request' ? 'xml' : endingOf(body.text, side.headers['content-type'])}`;
      this.#write(side.file, body.text);
    }
    this.#write(name + RECORDING_ENDING, `${JSON.stringify(recording, undefined, 2)}\n`);
    this.#saved.push({ name, recording });
    const isFull = this.#writeScenario() > 0;
    const remark =
      recording.notReplayed ??
      (isFull ? 'The scenario is full. Record the rest in another folder.' : undefined);
    const notes = [recording.request.notSaved, recording.response.notSaved].filter(Boolean);
    return [`${name}: HTTP ${status}.`, ...(remark ? ['Not in the scenario.', remark] : []), ...notes].join(
      ' ',
    );
  }
}

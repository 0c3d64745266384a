import { type Bundle, type Output, textOf } from '../../report/ipynb.js';
import type { KernelMessage } from './jupyter-client.js';

/** Turns the kernel's messages into the outputs that a notebook stores, as a front end does. */
export class OutputCollector {
  private readonly byRequest = new Map<string, Output[]>();
  private readonly byDisplay = new Map<string, Bundle>();

  /** The outputs of one cell. The list grows if the cell goes on writing after it has ended. */
  of(request: string): Output[] {
    const outputs = this.byRequest.get(request) ?? [];
    this.byRequest.set(request, outputs);
    return outputs;
  }

  add({ type, parent, content }: KernelMessage): void {
    const outputs = this.of(parent);
    if (type === 'stream') {
      const [last, name, text] = [outputs.at(-1), String(content.name), textOf(content.text)];
      if (last?.output_type === 'stream' && last.name === name) last.text = textOf(last.text) + text;
      else outputs.push({ name, output_type: 'stream', text });
    } else if (type === 'display_data' || type === 'update_display_data') {
      const { data, metadata, transient } = content as unknown as Bundle & { transient?: { display_id?: string } };
      const id = transient?.display_id;
      if (type === 'update_display_data') {
        Object.assign(this.byDisplay.get(id ?? '') ?? {}, { data, metadata });
        return;
      }
      const output = { data, metadata, output_type: 'display_data' } as const;
      outputs.push(output);
      if (id !== undefined) this.byDisplay.set(id, output);
    }
  }
}

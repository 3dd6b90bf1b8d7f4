import type { Feature, Layout } from '../features/layout.ts';
import type { Seconds } from '../units.ts';
import { MidiOutput } from './outputs/midi.ts';
import type { AddressedOutput, Output } from './outputs/output.ts';
import { AddressRoute, ControllerRoute, NoteRoute, type Route } from './route.ts';
import type { MappingConfig } from './schema.ts';

interface Mapping {
  config: MappingConfig;
  output: Output;
  /** By the path of the feature. */
  routes: Map<string, Route>;
}

function createRoute({ config, output }: Mapping, feature: Feature): Route {
  if (!(output instanceof MidiOutput)) return new AddressRoute(config, feature, output as AddressedOutput);
  return config.to.cc === undefined
    ? new NoteRoute(config, feature, output)
    : new ControllerRoute(config, feature, output);
}

/** Turns features into messages. */
export class Mapper {
  private readonly mappings: Mapping[];
  private readonly outputs: Output[];
  private routes: Route[] = [];

  /** Mappings to an output that is not given are left out. */
  constructor(mappings: readonly MappingConfig[], outputs: ReadonlyMap<string, Output>) {
    this.outputs = [...new Set(outputs.values())];
    this.mappings = mappings.flatMap((config) => {
      const output = outputs.get(config.to.output);
      return output ? [{ config, output, routes: new Map() }] : [];
    });
  }

  /** Makes a route for each feature that a mapping newly matches. The others carry on with their notes. */
  bind(layout: Layout): void {
    for (const mapping of this.mappings) {
      const before = mapping.routes;
      const features = layout.select([mapping.config.from]);
      mapping.routes = new Map(
        features.map((feature) => [feature.path, before.get(feature.path) ?? createRoute(mapping, feature)]),
      );
      for (const [path, route] of before) if (!mapping.routes.has(path)) route.release();
    }
    this.routes = this.mappings.flatMap(({ routes }) => [...routes.values()]);
    for (const route of this.routes) route.bind(layout);
    for (const output of this.outputs) output.bind?.(layout);
  }

  update(time: Seconds, values: Float64Array): void {
    for (const route of this.routes) route.update(time, values);
  }

  event(_feature: Feature, _value: number, _values: Float64Array): void {}

  /** Ends every note. A held one does not start again until its gate has closed and opened. */
  release(): void {
    for (const route of this.routes) route.release();
    for (const output of this.outputs) if (output instanceof MidiOutput) output.liftPedals();
  }

  /** Ends every note, and tells each synthesizer to end any that it holds for other reasons. */
  panic(): void {
    this.release();
    for (const output of this.outputs) if (output instanceof MidiOutput) output.silenceChannels();
  }

  /** The mappings that match no feature of the present cast. */
  unmatched(): MappingConfig[] {
    return this.mappings.filter(({ routes }) => routes.size === 0).map(({ config }) => config);
  }
}

export type { Match } from "./matcher";
export { createPathmend, type Pathmend, type PathmendOptions } from "./pathmend";
export { createReporter, type Reporter, type ReporterOptions, type Visit } from "./reporter";
export { createResolver, type Resolver, type ResolverOptions, type TableStore } from "./resolver";
export type { Rule, RuleStatus, Table } from "./table";

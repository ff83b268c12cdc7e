import { Link, useLocation, useNavigate } from "@remix-run/react";
import { type DayRange, isoDate, today } from "~/base/days";
import { fieldsOf, TextField } from "./fields";
import { rangeName } from "./time";
import { useQueryLink } from "./use-query";

export const rangeQuery = ({ from, to }: DayRange) => ({ from: isoDate(from), to: isoDate(to) });

export function RangePicker({ range, span }: { range: DayRange; span?: DayRange }) {
  const linkTo = useQueryLink();
  const navigate = useNavigate();
  const lastDays = (days: number): DayRange => ({ from: today() - days + 1, to: today() });
  const presets = {
    "All data": span,
    Today: lastDays(1),
    "Last 7 days": lastDays(7),
    "Last 30 days": lastDays(30),
    "Last 90 days": lastDays(90),
  };
  return (
    <details className="range" key={useLocation().key}>
      <summary className="button">
        <span className="unseen">Dates: </span>
        {rangeName(range)}
      </summary>
      <div className="card stack">
        <div className="actions">
          {Object.entries(presets).map(
            ([name, preset]) =>
              preset && (
                <Link key={name} className="button" to={linkTo(rangeQuery(preset))}>
                  {name}
                </Link>
              ),
          )}
        </div>
        <form
          className="stack"
          onSubmit={(event) => {
            const field = fieldsOf(event);
            navigate(linkTo({ from: field("from"), to: field("to") }));
          }}
        >
          <TextField label="From" type="date" name="from" defaultValue={isoDate(range.from)} required />
          <TextField
            label="To"
            type="date"
            name="to"
            defaultValue={isoDate(range.to)}
            hint="Days are in UTC."
            required
          />
          <button className="primary">Apply dates</button>
        </form>
      </div>
    </details>
  );
}

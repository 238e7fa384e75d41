import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { Problem } from '../../domain/orders/order.js';

/** False when the order already shows those very words. */
export async function addOrderProblem(tx: Db, orderId: number, problem: Problem): Promise<boolean> {
  const added = await tx.run(sql`
    UPDATE orders SET problems = problems || ${JSON.stringify([problem])}
    WHERE id = ${orderId} AND NOT problems @> ${JSON.stringify([{ text: problem.text }])}`);
  return added > 0;
}

export async function dropOrderProblems(tx: Db, orderId: number, code: Problem['code']): Promise<void> {
  await tx.run(sql`
    UPDATE orders
    SET problems = (SELECT coalesce(jsonb_agg(problem), '[]') FROM jsonb_array_elements(problems) problem
                    WHERE problem ->> 'code' <> ${code})
    WHERE id = ${orderId} AND problems @> ${JSON.stringify([{ code }])}`);
}

export async function clearOrderProblems(tx: Db, orderId: number): Promise<void> {
  await tx.run(sql`UPDATE orders SET problems = DEFAULT WHERE id = ${orderId}`);
}

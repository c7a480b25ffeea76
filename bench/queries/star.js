// Queries of our own on the TPC-DS schema: rollups, windows, set operations, repeated CTEs and badly ordered joins.
const channel = (table, key) => `
  SELECT ${key}_item_sk AS item, ${key === "ss" ? "ss" : `${key}_bill`}_customer_sk AS customer, ${key}_sold_date_sk AS day,
    ${key}_quantity AS quantity, ${key}_ext_sales_price AS price, ${key}_net_profit AS profit, '${key}' AS channel FROM ${table}`;
const CHANNELS = [channel("store_sales", "ss"), channel("catalog_sales", "cs"), channel("web_sales", "ws")];
const SALES = CHANNELS.join(" UNION ALL ");
const buyers = (sales) => `
  SELECT c_last_name, c_first_name, d_date FROM (${sales}) s, date_dim, customer
  WHERE day = d_date_sk AND customer = c_customer_sk AND d_year = 2001`;

export const STAR_QUERIES = {
  brands: `
    SELECT d_year, i_brand, sum(ss_net_paid) AS paid FROM date_dim, store_sales, item
    WHERE d_date_sk = ss_sold_date_sk AND ss_item_sk = i_item_sk AND i_manager_id BETWEEN 10 AND 12 AND d_moy = 3
    GROUP BY d_year, i_brand ORDER BY paid DESC, d_year, i_brand LIMIT 50`,
  households: `
    SELECT i_item_id, avg(ss_quantity), avg(ss_list_price), avg(ss_coupon_amt) FROM store_sales
    JOIN customer_demographics ON ss_cdemo_sk = cd_demo_sk JOIN date_dim ON ss_sold_date_sk = d_date_sk
    JOIN item ON ss_item_sk = i_item_sk JOIN promotion ON ss_promo_sk = p_promo_sk
    WHERE cd_gender = 'F' AND cd_credit_rating = 'Good' AND p_channel_tv = 'N' AND d_year = 1999
    GROUP BY i_item_id ORDER BY i_item_id LIMIT 100`,
  "stock-rollup": `
    SELECT i_category, i_class, i_color, w_state, avg(inv_quantity_on_hand) AS stock, count(*) AS n
    FROM inventory, item, warehouse, date_dim
    WHERE inv_item_sk = i_item_sk AND inv_warehouse_sk = w_warehouse_sk AND inv_date_sk = d_date_sk AND d_year = 2001
    GROUP BY ROLLUP (i_category, i_class, i_color, w_state) ORDER BY n DESC, 1, 2, 3, 4 LIMIT 100`,
  "ranked-rollup": `
    SELECT * FROM (
      SELECT *, rank() OVER (PARTITION BY i_class ORDER BY total DESC) AS place FROM (
        SELECT i_class, i_product_name, s_store_name, d_qoy, d_moy, sum(coalesce(ss_list_price * ss_quantity, 0)) AS total
        FROM store_sales, item, store, date_dim
        WHERE ss_item_sk = i_item_sk AND ss_store_sk = s_store_sk AND ss_sold_date_sk = d_date_sk AND d_year = 2002
        GROUP BY ROLLUP (i_class, i_product_name, s_store_name, d_qoy, d_moy)) a) b
    WHERE place <= 3`,
  "channel-cube": `
    SELECT channel, i_category, d_qoy, sum(price), sum(profit), count(DISTINCT customer) FROM (${SALES}) s
    JOIN item ON item = i_item_sk JOIN date_dim ON day = d_date_sk WHERE d_year = 2000 AND d_dom < 8
    GROUP BY CUBE (channel, i_category, d_qoy)`,
  "loyal-buyers": `SELECT count(*) FROM (${CHANNELS.map(buyers).join(" INTERSECT ")}) t`,
  "store-only": `SELECT count(*) FROM (${CHANNELS.map(buyers).join(" EXCEPT ")}) t`,
  growth: `
    WITH yearly AS (
      SELECT c_customer_id AS id, c_last_name, c_email_address, d_year, channel, sum((price - profit) / 2) AS total
      FROM (${SALES}) s, customer, date_dim WHERE customer = c_customer_sk AND day = d_date_sk
      GROUP BY c_customer_id, c_last_name, c_email_address, d_year, channel)
    SELECT a.id, a.c_email_address FROM yearly a, yearly b, yearly c, yearly d
    WHERE a.id = b.id AND a.id = c.id AND a.id = d.id AND a.channel = 'ss' AND b.channel = 'ss' AND c.channel = 'cs'
      AND d.channel = 'cs' AND a.d_year = 1999 AND b.d_year = 2000 AND c.d_year = 1999 AND d.d_year = 2000
      AND CASE WHEN c.total > 0 THEN d.total / c.total END > CASE WHEN a.total > 0 THEN b.total / a.total END + 1
    ORDER BY 1 LIMIT 100`,
  neighbours: `
    WITH monthly AS (
      SELECT i_brand, s_store_name, d_month_seq, sum(ss_sales_price) AS total,
        avg(sum(ss_sales_price)) OVER (PARTITION BY i_brand, s_store_name) AS usual,
        row_number() OVER (PARTITION BY i_brand, s_store_name ORDER BY d_month_seq) AS n
      FROM item, store_sales, date_dim, store
      WHERE ss_item_sk = i_item_sk AND ss_sold_date_sk = d_date_sk AND ss_store_sk = s_store_sk AND d_year IN (2000, 2001)
      GROUP BY i_brand, s_store_name, d_month_seq)
    SELECT m.i_brand, m.s_store_name, m.total, earlier.total AS a, later.total AS b FROM monthly m, monthly earlier, monthly later
    WHERE m.i_brand = earlier.i_brand AND m.s_store_name = earlier.s_store_name AND m.n = earlier.n + 1
      AND m.i_brand = later.i_brand AND m.s_store_name = later.s_store_name AND m.n = later.n - 1 AND m.total > 2 * m.usual
    ORDER BY m.total DESC, 1, 2 LIMIT 100`,
  "big-returners": `
    WITH refunds AS (
      SELECT sr_customer_sk AS customer, sr_store_sk AS store, sum(sr_refunded_cash) AS total FROM store_returns, date_dim
      WHERE sr_returned_date_sk = d_date_sk AND d_year = 2002 GROUP BY 1, 2)
    SELECT c_customer_id FROM refunds r, customer WHERE r.customer = c_customer_sk
      AND total > (SELECT 3 * avg(total) FROM refunds o WHERE o.store = r.store) ORDER BY 1 LIMIT 100`,
  shortages: `
    SELECT i_class, w_warehouse_name, count(*) AS n, count(p_promo_sk) AS promoted FROM web_sales
    JOIN inventory ON inv_item_sk = ws_item_sk JOIN warehouse ON w_warehouse_sk = inv_warehouse_sk
    JOIN item ON i_item_sk = ws_item_sk JOIN customer ON c_customer_sk = ws_bill_customer_sk
    JOIN customer_address ON ca_address_sk = c_current_addr_sk JOIN household_demographics ON hd_demo_sk = ws_bill_hdemo_sk
    JOIN date_dim counted ON counted.d_date_sk = inv_date_sk JOIN date_dim shipped ON shipped.d_date_sk = ws_ship_date_sk
    JOIN date_dim sold ON sold.d_date_sk = ws_sold_date_sk LEFT JOIN promotion ON p_promo_sk = ws_promo_sk
    WHERE sold.d_week_seq = counted.d_week_seq AND inv_quantity_on_hand < 2 * ws_quantity AND shipped.d_date > sold.d_date + 30
      AND hd_vehicle_count = 2 AND ca_gmt_offset = -6 AND sold.d_year = 2001
    GROUP BY 1, 2 ORDER BY n DESC, 1, 2 LIMIT 100`,
  "split-orders": `
    WITH split AS (
      SELECT a.ws_order_number FROM web_sales a, web_sales b
      WHERE a.ws_order_number = b.ws_order_number AND a.ws_ship_mode_sk < b.ws_ship_mode_sk)
    SELECT count(DISTINCT ws_order_number), sum(ws_net_paid) FROM web_sales, customer_address
    WHERE ws_ship_addr_sk = ca_address_sk AND ca_state = 'OH' AND ws_order_number IN (SELECT ws_order_number FROM split)
      AND ws_order_number IN (SELECT wr_order_number FROM web_returns, split WHERE wr_order_number = ws_order_number)`,
  "price-bands": `
    SELECT ${[0, 1, 2, 3].map(
      (band) => `(
      SELECT avg(ss_net_profit) + count(DISTINCT ss_sales_price) FROM store_sales
      WHERE ss_quantity BETWEEN ${10 * band} AND ${10 * band + 9} AND (ss_list_price < 30 OR ss_coupon_amt > 900)) AS band${band}`,
    )}`,
  "either-channel": `
    SELECT cd_marital_status, cd_dep_count, count(*), max(cd_purchase_estimate) FROM customer c, customer_demographics
    WHERE cd_demo_sk = c_current_cdemo_sk AND substr(c_last_name, 1, 1) IN ('A', 'M', 'W')
      AND (EXISTS (SELECT 1 FROM web_sales, date_dim WHERE ws_bill_customer_sk = c.c_customer_sk AND ws_sold_date_sk = d_date_sk AND d_year = 2002)
        OR NOT EXISTS (SELECT 1 FROM store_sales, date_dim WHERE ss_customer_sk = c.c_customer_sk AND ss_sold_date_sk = d_date_sk AND d_year = 2002))
    GROUP BY 1, 2`,
  "kept-goods": `
    SELECT ss_customer_sk, sum(CASE WHEN sr_return_quantity IS NULL THEN ss_quantity ELSE ss_quantity - sr_return_quantity END * ss_sales_price) AS kept
    FROM store_sales LEFT JOIN store_returns ON sr_item_sk = ss_item_sk AND sr_ticket_number = ss_ticket_number
    GROUP BY 1 ORDER BY kept DESC, 1 LIMIT 100`,
  "running-totals": `
    WITH daily AS (
      SELECT item, channel, d_date, sum(sum(price)) OVER (PARTITION BY item, channel ORDER BY d_date) AS so_far
      FROM (${SALES}) s JOIN date_dim ON day = d_date_sk WHERE d_year = 1998 GROUP BY item, channel, d_date)
    SELECT count(*), max(best) FROM (
      SELECT max(w.so_far - s.so_far) OVER (PARTITION BY coalesce(w.item, s.item) ORDER BY coalesce(w.d_date, s.d_date)) AS best
      FROM (SELECT * FROM daily WHERE channel = 'ws') w FULL JOIN (SELECT * FROM daily WHERE channel = 'ss') s
      ON w.item = s.item AND w.d_date = s.d_date) t`,
  weekdays: `
    SELECT d_week_seq, ss_store_sk, ${["Monday", "Wednesday", "Friday", "Saturday", "Sunday"].map(
      (day) => `sum(CASE WHEN d_day_name = '${day}' THEN ss_net_paid END) AS ${day}`,
    )}, stddev_samp(ss_quantity), min(ss_net_profit)
    FROM store_sales JOIN date_dim ON ss_sold_date_sk = d_date_sk GROUP BY 1, 2 ORDER BY 1, 2 LIMIT 100`,
  "mixed-filters": `
    SELECT sum(cs_quantity), avg(cs_net_profit) FROM catalog_sales, customer_demographics, customer_address
    WHERE cs_bill_addr_sk = ca_address_sk AND (
      (cs_bill_cdemo_sk = cd_demo_sk AND cd_marital_status = 'W' AND ca_state IN ('TX', 'GA') AND cs_sales_price < 40) OR
      (cs_bill_cdemo_sk = cd_demo_sk AND cd_education_status = 'Primary' AND ca_state IN ('KY', 'VA') AND cs_sales_price > 90))`,
};

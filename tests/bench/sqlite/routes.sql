-- The rules of a generated station's route table, for SQLite. Each column is a table of keys k and values v,
-- and a list also has positions i, from 0.
--
-- This first part runs once, after loading. A "rule" line then gives a rule's name and the columns whose
-- change calls for the query below it. The query finds a violation that a change in row :r can cause. Any
-- other parameter is the element of that name.
--
-- Cross joins fix the order of each search. There is no "analyze": with statistics, SQLite scans a whole table
-- for a Bloom filter each time that it runs the recursive query.
create table adjacent(k int, v int, primary key(k, v)) without rowid;
insert into adjacent select k, v from section_up union select k, v from section_down;
create index path_by_section on path(v, k);
create index conflicts_by_value on conflicts(v, k);
create index signals_by_section on signal_ahead(v, k);

-- rule row_ends_match_layout entry
select 1 from entry t, route_entry l where t.k = :r and l.k = :r and t.v != l.v

-- rule row_ends_match_layout exit
select 1 from exit t, route_exit l where t.k = :r and l.k = :r and t.v != l.v

-- rule row_points_set normal
select 1 from route_normal l where k = :r and not exists(select 1 from normal where k = :r and v = l.v)

-- rule row_points_set reverse
select 1 from route_reverse l where k = :r and not exists(select 1 from reverse where k = :r and v = l.v)

-- rule row_path_proved_clear class path clear
select 1 from class c cross join path p where c.k = :r and c.v = :RUNNING and p.k = :r
  and not exists(select 1 from clear where k = :r and v = p.v)

-- rule row_path_proved_clear class overlap clear
select 1 from class c cross join overlap o where c.k = :r and c.v = :RUNNING and o.k = :r
  and not exists(select 1 from clear where k = :r and v = o.v)

-- rule row_flank_protected normal flank
select 1 from normal n cross join point_partner p where n.k = :r and p.k = n.v
  and not exists(select 1 from flank where k = :r and v = p.v)

-- rule row_release_time class release_time
select 1 from class c, release_time t where c.k = :r and t.k = :r
  and (c.v = :SHUNTING and t.v != 30 or c.v = :RUNNING and t.v <= 60)

-- rule join_points_lie_on_path normal path
select 1 from normal n cross join point_section s where n.k = :r and s.k = n.v
  and not exists(select 1 from path where k = :r and v = s.v)

-- rule join_points_lie_on_path reverse path
select 1 from reverse n cross join point_section s where n.k = :r and s.k = n.v
  and not exists(select 1 from path where k = :r and v = s.v)

-- rule join_signals_held entry path protect
select 1 from entry e cross join path p cross join signal_ahead s
  where e.k = :r and p.k = :r and s.v = p.v and s.k != e.v
  and not exists(select 1 from protect where k = :r and v = s.k)

-- rule pair_shared_track_conflicts conflicts
select 1 from path a cross join path b where a.k = :r and b.v = a.v and b.k != :r
  and not exists(select 1 from conflicts where k = :r and v = b.k)

-- rule pair_shared_track_conflicts path
select 1 from path a cross join path b where a.k = :r and b.v = a.v and b.k != :r
  and not (exists(select 1 from conflicts where k = :r and v = b.k)
       and exists(select 1 from conflicts where k = b.k and v = :r))

-- rule law_conflicts_mutual conflicts
select 1 from conflicts c where k = :r and not exists(select 1 from conflicts where k = c.v and v = :r)

-- rule law_conflicts_mutual conflicts
select 1 from conflicts c where v = :r and not exists(select 1 from conflicts where k = :r and v = c.k)

-- rule law_one_lie_per_point normal reverse
select 1 from reverse a cross join normal b where a.k = :r and b.k = :r and b.v = a.v

-- rule law_one_lie_per_point flank reverse
select 1 from reverse a cross join flank b where a.k = :r and b.k = :r and b.v = a.v

-- rule order_path_continuous path
select 1 from path a cross join path b where a.k = :r and b.k = :r and b.i = a.i + 1
  and not exists(select 1 from adjacent where k = a.v and v = b.v)

-- rule order_path_between_signals entry path
select 1 from entry e, path p where e.k = :r and p.k = :r and p.i = 0
  and not exists(select 1 from signal_ahead where k = e.v and v = p.v)

-- rule order_path_between_signals exit path
select 1 from exit e cross join signal_berth b where e.k = :r and b.k = e.v
  and b.v != (select v from path where k = :r order by i desc limit 1)

-- rule closure_clear_connected clear
with recursive reached(v) as (
  select c.v from route_first f cross join clear c where f.k = :r and c.k = :r and c.v = f.v
  union
  select c.v from reached cross join adjacent a cross join clear c where a.k = reached.v and c.k = :r and c.v = a.v)
select 1 where (select count(*) from reached) < (select count(*) from clear where k = :r)

-- rule count_approach_and_overlap approach
select 1 where (select count(*) from approach where k = :r) not between 1 and 2

-- rule count_approach_and_overlap overlap
select 1 where exists(select 1 from overlap where k = :r and i = 5)
  and (select count(distinct v) from overlap where k = :r) > 5

-- Parts that are running low, by supplier.
CREATE TABLE part (id INTEGER PRIMARY KEY, name TEXT NOT NULL, "in stock" INTEGER DEFAULT 0);
INSERT INTO part VALUES (1, 'Plumber''s tape', 12), (2, 'Bolt', 2.5e2);

select s.name || ': ' || p.name, count(*) /* one row for each order */
from part as p left join supplier s on s.part = p.id
where p."in stock" <= :least and s.flags <> x'00ff'
group by s.name, p.name order by 2 desc limit ?1;

(** The evidence for a refutation by tables, read from the rows of numbers of Unpacking.v. Nothing is proved here,
    and nothing has to be: whatever comes out goes to [check_tables]. *)
From Coq Require Import NArith ZArith List.
From Upe Require Import Unpacking Survey Tiling Derivations Plans Cases Tables.
Import ListNotations.
Local Open Scope N_scope.

(** 0 is [West], 1 is [East], [2v + 2] is a vertex and [2e + 3] an edge. *)
Definition unpack_object (n : N) : object :=
  match n with 0 => West | 1 => East | _ => (if N.odd n then Edge else Vertex) (N.pred (N.div2 n)) end.

Definition unpack_boundary (n : N) : boundary := (if N.odd n then After else Before) (unpack_object (N.div2 n)).
Definition unpack_side (n : N) : side := if n =? 0 then Left else Right.

(** A row is a constructor of [plan], which takes its operands from the stack. The plans that stay are the faces. *)
Definition push_plan (stack : list plan) (row : list N) : list plan :=
  match row, stack with
  | [0], _ => Floor :: stack
  | [1; v; a; b], _ => AtCorner v (unpack_boundary a) (unpack_boundary b) :: stack
  | [2; e; l; r; low; high], main :: rest =>
      Lift (unpack_side e) (Build_cell (unpack_object l) (unpack_object r) (Z.of_N low) (Z.of_N high)) main :: rest
  | [3; e], more :: main :: rest => JoinAt (unpack_side e) main more :: rest
  | [4; e], more :: main :: rest => CutAt (unpack_side e) main more :: rest
  | [5; b], main :: rest => SplitAt (unpack_boundary b) main :: rest
  | [6], main :: rest => Merging main :: rest
  | _, _ => stack
  end.

Fixpoint unpack_pairs (row : list N) : list (N * N) :=
  match row with a :: b :: rest => (a, b) :: unpack_pairs rest | _ => [] end.

Definition unpack_case (row : list N) : case :=
  match row with 1 :: component :: children => Branch component (unpack_pairs children) | _ => Refuted (last row 0) end.

Fixpoint unpack_ties (row : list N) : list (tie_rule * N * N) :=
  match row with
  | rule :: e :: f :: rest => (match rule with 0 => Blocked | 1 => Enclosed | _ => Bundle end, e, f) :: unpack_ties rest
  | _ => []
  end.

(** A step is the row of its ties and then a row for each record. The rows are read from the last to the first. *)
Definition push_table_row (row : list N) (later : list written_record * list step_table) :=
  let (records, steps) := later in
  match row with
  | 1 :: placed :: count :: rest =>
      (Build_written_record placed (firstn (N.to_nat count) rest) (skipn (N.to_nat count) rest) :: records, steps)
  | _ => ([], Build_step_table (unpack_ties (tl row)) records :: steps)
  end.

Definition unpack_failure (face : option N) (paths tables : list numeral) : failure :=
  {| failure_face := face;
     failure_paths := unpack_rows paths;
     failure_tables := snd (fold_right push_table_row ([], []) (unpack_rows tables)) |}.

(** The first table of rows has two: the levels, and the order of the edges. *)
Definition unpack_tables (orders plans cases : list numeral) (failures : list failure) : tables_evidence :=
  let rows := unpack_rows orders in
  {| level_hints := nth 0 rows [];
     face_plans := rev' (fold_left push_plan (unpack_rows plans) []);
     edge_order := nth 1 rows [];
     table_cases := map unpack_case (unpack_rows cases);
     table_failures := failures |}.

(** A refutation by clauses, written in hexadecimal digits. Coq reads those many times faster than lists of
    numerals. Nothing is proved here, and nothing has to be: whatever comes out goes to [check_clauses].

    A number is written in base 8, with 8 added to each digit but the last. A row is its numbers, each plus
    one, and then a zero. The digits of a table of rows may be cut into numerals between any two numbers. *)
From Coq Require Import NArith ZArith List.
Require Import Strands Steps Clauses.
Import ListNotations.
Local Open Scope N_scope.

Inductive numeral := Digits (digits : Number.uint).
Arguments Digits digits%hex_uint_scope.

Fixpoint unpack_numbers (digits : Hexadecimal.uint) (high : N) (later : list N) : list N :=
  let last d rest := 8 * high + d :: unpack_numbers rest 0 later in
  let more d rest := unpack_numbers rest (8 * high + d) later in
  match digits with
  | Hexadecimal.Nil => later
  | Hexadecimal.D0 r => last 0 r | Hexadecimal.D1 r => last 1 r | Hexadecimal.D2 r => last 2 r
  | Hexadecimal.D3 r => last 3 r | Hexadecimal.D4 r => last 4 r | Hexadecimal.D5 r => last 5 r
  | Hexadecimal.D6 r => last 6 r | Hexadecimal.D7 r => last 7 r
  | Hexadecimal.D8 r => more 0 r | Hexadecimal.D9 r => more 1 r | Hexadecimal.Da r => more 2 r
  | Hexadecimal.Db r => more 3 r | Hexadecimal.Dc r => more 4 r | Hexadecimal.Dd r => more 5 r
  | Hexadecimal.De r => more 6 r | Hexadecimal.Df r => more 7 r
  end.

Fixpoint cut_into_rows (numbers row : list N) (rows : list (list N)) : list (list N) :=
  match numbers with
  | [] => rev' rows
  | 0 :: rest => cut_into_rows rest [] (rev' row :: rows)
  | n :: rest => cut_into_rows rest (N.pred n :: row) rows
  end.

Definition unpack_rows (numerals : list numeral) : list (list N) :=
  let prepend n later :=
    match n with Digits (Number.UIntHexadecimal digits) => unpack_numbers digits 0 later | _ => later end in
  cut_into_rows (fold_right prepend [] numerals) [] [].

Definition unpack_part (row : list N) : part :=
  match row with
  | [1; e; i] => Segment e i
  | [2; v] => Point v
  | _ => Path (tl row)
  end.

Definition unpack_node (owner i : N) : node := if owner =? 0 then Vertex i else Bend (N.pred owner) i.

Definition unpack_variable (row : list N) : variable :=
  match row with
  | [a; i; b; j] => Below (unpack_node a i) (unpack_node b j)
  | _ => LeftOf (hd 0 row) (last row 0)
  end.

(** [2v] stands for [v], and [2v + 1] for [-v]. *)
Definition unpack_clause : list N -> clause :=
  map (fun n => if N.odd n then Z.opp (Z.of_N (N.div2 n)) else Z.of_N (N.div2 n)).

Fixpoint unpack_steps (rows : list (list N)) : list step :=
  match rows with
  | literals :: hints :: rest => (unpack_clause literals, hints) :: unpack_steps rest
  | _ => []
  end.

Definition unpack_refutation (parts variables inputs steps : list numeral) : refutation :=
  {| parts := map unpack_part (unpack_rows parts);
     variables := map unpack_variable (unpack_rows variables);
     inputs := map unpack_clause (unpack_rows inputs);
     steps := unpack_steps (unpack_rows steps) |}.

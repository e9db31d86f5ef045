(** Gate words, and what the steps do to them (certificates/tables.md, section 5). *)
From Coq Require Import NArith List Bool.
Require Import Derivations Masks.
Import ListNotations.
Local Open Scope lazy_bool_scope.

(** A link is written with the vertex that it comes from and the one that it heads for. [Bar] is the divider. *)
Inductive letter := Offer (v : N) | Need (v : N) | Along (number back front : N) | Bar.
Definition word : Type := list letter.

(** The letter of a curve, in a region that faces [f]. *)
Definition letter_of (f : facing) (k : arc) : letter :=
  match k, f with
  | Leg l, _ => if origin f k then Offer (owner l) else Need (owner l)
  | Link n tail head, Up => Along n tail head
  | Link n tail head, Down => Along n head tail
  | Divider, _ => Bar
  end.

Definition same_letter (a b : letter) : bool :=
  match a, b with
  | Offer u, Offer v | Need u, Need v => N.eqb u v
  | Along n u v, Along n' u' v' => N.eqb n n' &&& N.eqb u u' &&& N.eqb v v'
  | Bar, Bar => true
  | _, _ => false
  end.

Definition is_offer (a : letter) : bool := match a with Offer _ => true | _ => false end.
Definition is_bar (a : letter) : bool := match a with Bar => true | _ => false end.

(** Offers and needs can stand for several curves. *)
Definition is_leg_letter (a : letter) : bool := match a with Offer _ | Need _ => true | _ => false end.

(** The vertex that a need or a link heads for. *)
Definition heading (a : letter) : option N := match a with Need v | Along _ _ v => Some v | _ => None end.
Definition heads_for (v : N) (a : letter) : bool := match heading a with Some u => N.eqb u v | None => false end.
Definition headings (w : word) : list N := flat_map (fun a => match heading a with Some v => [v] | None => [] end) w.

(** A list up to its first member that passes the test [stop], and from that member on. *)
Fixpoint until {A} (stop : A -> bool) (l : list A) : list A :=
  match l with a :: rest => if stop a then [] else a :: until stop rest | [] => [] end.

Fixpoint from_first {A} (stop : A -> bool) (l : list A) : list A :=
  match l with a :: rest => if stop a then l else from_first stop rest | [] => [] end.

(** What lies between the end [e] and the divider. Without a divider, that is everything. *)
Definition gate_part {A} (divides : A -> bool) (e : side) (l : list A) : list A :=
  match e with Left => until divides l | Right => rev (until divides (rev l)) end.

(** Whether deleting some offers from [w] gives [smaller]. *)
Fixpoint word_dominates (w smaller : word) : bool :=
  match w, smaller with
  | [], _ => if smaller then true else false
  | a :: rest, b :: later =>
      if same_letter a b then word_dominates rest later else is_offer a &&& word_dominates rest smaller
  | _, [] => forallb is_offer w
  end.

(** ** Matching

    The main word is read letter by letter, along with all that can be left of the side's word at that point. *)

(** What can be left of the side's word after some of its needs were served by an offer of [v]. *)
Fixpoint served_by (v : N) (more : word) : list word :=
  match more with
  | Offer _ :: rest => served_by v rest
  | Need u :: rest => if N.eqb u v then rest :: served_by v rest else []
  | _ => []
  end.

(** What can be left of the side's word once the letter [a] of the main word is passed. *)
Fixpoint passing (a : letter) (more : word) : list word :=
  match a, more with
  | Offer v, _ => more :: served_by v more
  | Need v, Offer u :: rest => if N.eqb u v then [more] else passing a rest
  | Along _ _ _, Offer _ :: rest => passing a rest
  | Along n _ _, Along n' _ _ :: rest => if N.eqb n n' then [rest] else []
  | _, _ => []
  end.

Definition word_eq_dec (w w' : word) : {w = w'} + {w <> w'}.
Proof. repeat decide equality. Defined.

(** The most that a match leaves of [main]. No letter may be left that heads for a vertex of [placed]. *)
Fixpoint match_from_left (placed : mask) (main : word) (rests : list word) : option word :=
  let further := match main with a :: _ => nodup word_eq_dec (flat_map (passing a) rests) | [] => [] end in
  let standing := match main with Offer _ :: _ => further | _ => rests end in
  if existsb (forallb is_offer) standing &&& negb (existsb (has placed) (headings main)) then Some main
  else match main, further with _ :: later, _ :: _ => match_from_left placed later further | _, _ => None end.

(** The word that is left when the side's word [more] is matched against the end [e] of [main], if it can be. *)
Definition cut_word (e : side) (placed : mask) (main more : word) : option word :=
  match e with
  | Left => match_from_left placed main [rev more]
  | Right => option_map (@rev letter) (match_from_left placed (rev main) [more])
  end.

(** ** Splitting and placing *)

(** Each way to part a word in a gap, or within a letter that is [divisible], which then goes to both halves. *)
Fixpoint halves (divisible : letter -> bool) (w : word) : list (word * word) :=
  ([], w) ::
  match w with
  | [] => []
  | a :: rest => (if divisible a then [([a], w)] else []) ++ map (fun h => (a :: fst h, snd h)) (halves divisible rest)
  end.

(** The words that a split can give, and the one that a merge gives. *)
Definition split_words (w : word) : list word := map (fun h => snd h ++ Bar :: fst h) (halves is_offer w).
Definition merge_word (w : word) : word := gate_part is_bar Right w ++ gate_part is_bar Left w.

(** Each way to put [a] into a list. *)
Fixpoint insertions {A} (a : A) (l : list A) : list (list A) :=
  (a :: l) :: match l with [] => [] | b :: rest => map (cons b) (insertions a rest) end.

(** The permutations of a list. *)
Definition orders {A} (l : list A) : list (list A) := fold_right (fun a => flat_map (insertions a)) [[]] l.

(** The permutations of all its sublists. *)
Definition ordered_subsets {A} (l : list A) : list (list A) :=
  fold_right (fun a others => others ++ flat_map (insertions a) others) [[]] l.

(** The links of [v], with an offer of [v] before, between and after them. *)
Definition block (v : N) (links : word) : word := Offer v :: flat_map (fun a => [a; Offer v]) links.

(** What can stand left and right of the block of [v], at either gate. *)
Definition slots (v : N) (w : word) : list (word * word) :=
  match from_first (heads_for v) w with
  | [] => halves is_leg_letter w
  | arriving =>
      if forallb (fun a => is_offer a ||| heads_for v a) (from_first (heads_for v) (rev arriving))
      then [(until (heads_for v) w, rev (until (heads_for v) (rev arriving)))]
      else []
  end.

(** The words after one of the [blocks] of [v] is placed at the gate [e]. *)
Definition placed_words (e : side) (v : N) (blocks : list word) (w : word) : list word :=
  flat_map (fun h => if existsb is_bar (match e with Left => fst h | Right => snd h end) then []
                     else map (fun b => fst h ++ b ++ snd h) blocks) (slots v w).

(** ** Tidying *)

(** Rules 1 and 2 for one part. [earlier] has the vertices that the letters before [w] head for. *)
Fixpoint drop_offers (useful : mask) (pockets : bool) (earlier : list N) (w : word) : word :=
  match w with
  | [] => []
  | Offer v :: rest =>
      if has useful v &&& negb (pockets &&& existsb (fun u => existsb (heads_for u) rest) earlier)
      then Offer v :: drop_offers useful pockets earlier rest else drop_offers useful pockets earlier rest
  | a :: rest => a :: drop_offers useful pockets (headings [a] ++ earlier) rest
  end.

(** Rule 3. *)
Fixpoint merge_neighbours (w : word) : word :=
  match w with
  | a :: (b :: _) as rest => if same_letter a b then merge_neighbours rest else a :: merge_neighbours rest
  | _ => w
  end.

(** [useful] has the vertices with a mark ahead of each gate. Rule 2 is applied only if [pockets] is true. *)
Definition tidy (useful : side -> mask) (pockets : bool) (w : word) : word :=
  let part e := drop_offers (useful e) pockets [] (gate_part is_bar e w) in
  merge_neighbours (if existsb is_bar w then part Left ++ Bar :: part Right else part Left).

(** ** Patterns among the vertices that a word heads for *)

(** Whether some member passes the test, which also sees the members after it. *)
Fixpoint somewhere {A} (test : A -> list A -> bool) (l : list A) : bool :=
  match l with [] => false | a :: rest => test a rest ||| somewhere test rest end.

(** Whether there are A, B, A in this order, such that B and the members after the second A pass the test. *)
Definition nested (test : N -> list N -> bool) : list N -> bool :=
  somewhere (fun a => somewhere (fun b later =>
    negb (N.eqb a b) &&& somewhere (fun c rest => N.eqb a c &&& test b rest) later)).

(** The orders of an extension would satisfy the inputs, and with them the empty clause. *)
From Coq Require Import ZArith List Bool Classical.
Require Import Problem Lookup Keys Strands StrandsSound Meeting Rules RulesSound Steps StepsSound Clauses.

Section Literals.
  Variables (true_claim : claim -> Prop) (declared : list claim).
  Hypothesis total : forall a b, In (a, b) declared -> true_claim (a, b) \/ true_claim (b, a).

  Definition literal_holds (l : Z) := exists c, denial (table_of declared) l = Some c /\ ~ true_claim c.

  Lemma literals_consistent l : literal_holds l -> ~ literal_holds (- l).
  Proof.
    intros (c & C & NotC) (d & D & NotD). destruct l as [| v | v]; simpl in C, D; [easy | |];
      destruct (get _ v) as [[a b] |] eqn:Claim; try easy; apply get_table_of_in, total in Claim;
      injection C as <-; injection D as <-; tauto.
  Qed.

  Lemma input_satisfied c denials :
    map_all (denial (table_of declared)) c = Some denials -> ~ Forall true_claim denials -> satisfied literal_holds c.
  Proof.
    intros Denials Refuted. apply NNPP. intro Fails. apply Refuted, Forall_forall. intros d Member.
    destruct (map_all_in _ _ _ _ Denials Member) as (l & Literal & Denial).
    apply NNPP. intro Untrue. apply Fails. exists l. split; [easy | now exists d].
  Qed.
End Literals.

Theorem check_clauses_sound I r : check_clauses I r = true -> ~ extendable I.
Proof.
  unfold check_clauses. destruct (map_all _ (parts r)) as [listed |] eqn:Parts; [| easy].
  destruct (map_all _ (variables r)) as [declared |]; [| easy].
  intros [[[[Meet Different]%andb_prop Inputs]%andb_prop _]%andb_prop Steps]%andb_prop [D Ext].
  destruct (strands_ranked I D listed Ext Meet) as (f & rank & Ranked).
  { intros c Member. destruct (map_all_in _ _ _ _ Parts Member) as (p & _ & Read). now apply (part_traced I D Ext p). }
  unfold check_inputs in Inputs. rewrite forallb_forall in Different, Inputs.
  apply (check_steps_sound (literal_holds (is_true_claim I D rank) declared)) in Steps.
  - apply Steps. intros c Input%Inputs. destruct (map_all _ c) as [denials |] eqn:Denials; [| easy].
    now apply (input_satisfied _ _ _ _ Denials), (rules_sound I D listed f).
  - apply literals_consistent. intros a b Other%Different%negb_true_iff. now apply before_total.
Qed.
